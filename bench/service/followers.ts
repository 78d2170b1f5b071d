// Measures how soon a thousand waiting dashboards on one replica hear of a change that another replica has committed.
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../report.js';
import { p99Of } from './load.js';
import { newSession, post, type Target } from './targets.js';

const FOLLOWERS = 1000;
const CHANGES = 40;
/** The first changes only warm up. */
const WARM_UP = 5;

/** Resolves with the time at which the reply was complete. `fetch` would take longer than the service does. */
function follow(url: string, agent: Agent): Promise<number> {
  return new Promise((resolve, reject) => {
    get(url, { agent }, (reply) => {
      if (reply.statusCode !== 200) reject(new Error(`${url} answered ${reply.statusCode}`));
      reply.resume().on('end', () => resolve(performance.now()));
    }).on('error', reject);
  });
}

async function untilAllWait({ url }: Target): Promise<void> {
  const metrics = async (): Promise<string> => (await fetch(`${url}/metrics`)).text();
  while (!(await metrics()).includes(`lastcall_waiting_requests ${FOLLOWERS}\n`)) await sleep(100);
  // The followers' first reads end meanwhile, and the change falls at any point between two polls.
  await sleep(1000 + 100 * Math.random());
}

/** Spreads the followers over `sessionCount` sessions, which change one at a time. Returns a row of the table. */
export async function followerDelays(
  writer: Target,
  reader: Target,
  sessionCount: number,
): Promise<(string | number)[]> {
  const agent = new Agent({ keepAlive: true, maxFreeSockets: FOLLOWERS });
  const followersOf = (path: string, version: number): Promise<number[]> => {
    const url = `${reader.url}${path}?after=${version}&wait=60`;
    const heard = Promise.all(Array.from({ length: FOLLOWERS / sessionCount }, () => follow(url, agent)));
    heard.catch(() => {}); // Those that still wait at the end are cut off.
    return heard;
  };
  const paths = await Promise.all(Array.from({ length: sessionCount }, () => newSession(writer)));
  const sessions = paths.map((path) => ({ path, version: 0, heard: followersOf(path, 0) }));

  const delays: number[] = [];
  for (let change = 0; change < CHANGES; change++) {
    const session = sessions[change % sessionCount]!;
    await untilAllWait(reader);
    await post(`${writer.url}${session.path}/jobs`, { size: 1 });
    const acknowledgedAt = performance.now();
    const times = await session.heard;
    if (change >= WARM_UP) delays.push(...times.map((time) => time - acknowledgedAt));
    session.heard = followersOf(session.path, ++session.version);
  }
  agent.destroy();
  return [sessionCount, FOLLOWERS / sessionCount, Math.round(median(delays)), Math.round(p99Of(delays))];
}
