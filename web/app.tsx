// The frame of the page: a header with a link to each view, and below it the view that the URL's hash names. When the
// service asks for an API key, the key form takes the view's place. During an outage, a notice stays at the top.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { currentPath, FIRST_VIEW, readAddress } from './address.js';
import { AdversaryView } from './adversary/adversary-view.js';
import { apiKey, KEY_NEEDED_EVENT, setApiKey } from './api-key.js';
import { ROOT } from './api.js';
import { CompareView } from './compare/compare-view.js';
import { useRenderOn, useWindowEvent } from './hooks/window-event.js';
import { KeyForm } from './key-form.js';
import { currentOutage, OUTAGE_EVENT } from './outage.js';
import { QueueList } from './queues/queue-list.js';
import { QueueView } from './queues/queue-view.js';
import { allWaiting, retryWithNewKey } from './sessions/outbox.js';
import { SessionList } from './sessions/session-list.js';
import { SessionView } from './sessions/session-view.js';
import { RefusalNotice } from './sessions/waiting-changes.js';
import { hasUnsavedValues } from './tab-storage.js';

const TITLES = { sessions: 'Sessions', compare: 'Compare', queues: 'Queues', adversary: 'Adversary' };

export function App(): VNode {
  // This count is the view's `key`, so each navigation mounts a new view.
  const [navigationCount, setNavigationCount] = useState(0);
  const [needsKey, setNeedsKey] = useState(false);
  useWindowEvent('hashchange', () => {
    readAddress();
    setNavigationCount((count) => count + 1);
  });
  useWindowEvent(KEY_NEEDED_EVENT, () => setNeedsKey(true));
  // This makes the browser ask before the user leaves the page.
  useWindowEvent(
    'beforeunload',
    (event) => (allWaiting().length > 0 || hasUnsavedValues()) && event.preventDefault(),
  );

  const [first = '', id] = currentPath().split('/');
  const view = Object.hasOwn(TITLES, first) ? (first as keyof typeof TITLES) : FIRST_VIEW;
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${TITLES[view]} · Lastcall`;
    if (navigationCount === 0) return;
    // Act like a page load: start at the top, and move the keyboard's focus to the new content.
    scrollTo(0, 0);
    main.current!.focus({ preventScroll: true });
  }, [navigationCount]);

  const goOnWithKey = (): void => {
    setNeedsKey(false);
    retryWithNewKey();
  };
  const forgetKey = (): void => {
    setApiKey('');
    location.reload();
  };

  return (
    <>
      <header>
        <a class="brand" href={`#/${FIRST_VIEW}`}>
          <img src={`${ROOT}ui/icon.svg`} alt="" width={22} height={22} />
          <span>Lastcall</span>
        </a>
        <nav aria-label="Views">
          {Object.entries(TITLES).map(([name, title]) => (
            <a href={`#/${name}`} aria-current={name === view ? 'page' : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <a href={`${ROOT}docs`}>API</a>
        {apiKey() && !needsKey && (
          <button class="link" onClick={forgetKey}>
            Forget key
          </button>
        )}
      </header>
      <main ref={main} tabIndex={-1}>
        <OutageNotice />
        <RefusalNotice />
        {needsKey ? <KeyForm onDone={goOnWithKey} /> : <View key={navigationCount} view={view} id={id} />}
      </main>
    </>
  );
}

function OutageNotice(): VNode | null {
  useRenderOn(OUTAGE_EVENT);
  const error = currentOutage();
  return (
    error && (
      <p class="problem outage" role="alert">
        {error.message} What you see may be out of date. The page keeps trying.
      </p>
    )
  );
}

function View({ view, id }: { view: keyof typeof TITLES; id?: string }): VNode {
  if (view === 'compare') return <CompareView />;
  if (view === 'adversary') return <AdversaryView />;
  if (view === 'queues') return id ? <QueueView id={id} /> : <QueueList />;
  return id ? <SessionView id={id} /> : <SessionList />;
}
