// The lists that a release is sent with an idempotency key. Some have more than one fair reading, such as a suite
// that takes longer than its cases. However a later reader takes them, their keys must replay.
const JUNIT = `<testsuites>
  <testsuite name="cart" file="cart.js" time="40">
    <testcase classname="Cart" name="adds" time="1.5"/>
    <testcase classname="Cart$Full" name="refuses" time="2"/>
  </testsuite>
  <testsuite name="pay" file="pay.js" time="7">
    <testcase classname="Pay" name="pays" time="7"/>
    <testcase classname="Pay" name="refunds"><skipped/></testcase>
  </testsuite>
</testsuites>`;

const GO_TEST = [
  { Package: 'shop/cart', Test: 'TestAdd/parallel', Elapsed: 8 },
  { Package: 'shop/cart', Test: 'TestAdd', Elapsed: 0.25 },
  { Package: 'shop/cart', Test: 'TestDrop', Elapsed: 3 },
  { Package: 'shop/cart', Elapsed: 9 },
  { Package: 'shop/pay', Test: 'TestPay', Elapsed: 2 },
  { Package: 'shop/pay', Elapsed: 14 },
]
  .map((event) => JSON.stringify({ Action: 'pass', ...event }))
  .join('\n');

const PHPUNIT =
  '<testsuite><testcase name="t" class="A" time="1"/><testcase name="t" class="B" time="4"/></testsuite>';

const CSV = 'title,file,seconds\nadds,cart.js,1.5\ndrops,cart.js,2\npays,pay.js,7\n';

export const LISTS = [
  { type: 'application/xml', query: '', text: JUNIT },
  { type: 'application/xml', query: 'by=class', text: JUNIT },
  { type: 'text/plain', query: 'by=file', text: JUNIT },
  { type: 'application/x-ndjson', query: '', text: GO_TEST },
  { type: 'text/plain', query: 'by=class', text: GO_TEST },
  { type: 'text/csv', query: 'column=seconds&nameColumn=title', text: CSV },
  { type: 'text/csv', query: 'column=seconds&by=file', text: CSV },
  { type: 'text/plain', query: '', text: '120,340,560' },
  { type: 'text/csv', query: '', text: '120 340 560\n' },
  { type: 'application/xml', query: '', text: PHPUNIT },
  { type: 'application/xml', query: 'by=class', text: PHPUNIT },
];
