import { render } from 'preact';
import { readAddress } from './address.js';
import { App } from './app.js';
import { resumeSending } from './sessions/outbox.js';

const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
readAddress({ isReload: navigation?.type === 'reload' });
resumeSending();
render(<App />, document.getElementById('app')!);
