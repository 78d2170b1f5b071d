// Finds the file, the class and the parameters in a test's id, such as pytest's `a.py::Cart::adds[1-2]`.

/** These extensions tell a file such as `cart.py` from a dotted module or class name such as `shop.cart`. */
const SOURCE_EXTENSION =
  /\.([cm]?[jt]sx?|vue|svelte|coffee|py|rb|phpt?|java|kts?|scala|groovy|clj[sc]?|cs|fs|vb|go|rs|cc?|cpp|swift|dart|exs?|erl|lua|sh|bats|ps1|pl|t|R|jl|hs|feature|robot|sql|ipynb|ya?ml|json|csv|txt|md|html)$/;

export const isSourceFile = (name: string): boolean => SOURCE_EXTENSION.test(name);

/** `find` and RSpec write ./spec/a_spec.rb where git writes spec/a_spec.rb. */
export const withoutDotSlash = (name: string): string => name.replace(/^(\.\/)+/, '');

/** The file in an id: `a.py` in pytest's `a.py::Cart::adds`, or `a_spec.rb` in RSpec's `a_spec.rb[1:2]`. */
export function fileOf(id: string): string {
  const end = id.indexOf('::');
  return end < 0 ? id.replace(/\[[\d:,]+\]$/, '') : id.slice(0, end);
}

/** Everything before the last `::`, or the whole id if it has none. A `::` in brackets belongs to a parameter. */
export function classOf(id: string): string {
  let [depth, end] = [0, id.length];
  for (const { 0: mark, index } of id.matchAll(/::|[[\]]/g)) {
    if (mark !== '::') depth = Math.max(0, depth + (mark === '[' ? 1 : -1));
    else if (depth === 0) end = index;
  }
  return id.slice(0, end);
}

/** Turns `a.py::adds[1-2]` into `a.py::adds`, and `Cart.Adds(1)` into `Cart.Adds`. */
export function withoutParameters(id: string): string {
  if (!id.endsWith(']') && !id.endsWith(')')) return id;
  const from = id.indexOf('::') + 1;
  const start = id.slice(from).search(/[[(]/);
  return start > 0 ? id.slice(0, from + start) : id;
}
