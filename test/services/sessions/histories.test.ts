// Random histories of posts, pins, actual sizes and absences, played against a plain model and a brute-force optimum.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src/refusal.js';
import { ONE } from '../../../src/scheduling/decimal.js';
import { emptyTally } from '../../../src/scheduling/online-scheduler.js';
import { readMachines } from '../../../src/scheduling/setup.js';
import { SessionEditor } from '../../../src/services/sessions/session-editor.js';
import { useService } from '../../support/service.js';
import { anyHistory, anySessionSetup, SessionModel } from '../../support/session-model.js';

const first = await useService();
const second = await useService({ DATABASE_URL: first.databaseUrl });

const anyCase = (maxLength) =>
  anySessionSetup.chain((setup) => fc.tuple(fc.constant(setup), anyHistory(setup.speeds.length, maxLength)));
const nameOf = (machine) => (machine === undefined ? undefined : String(machine + 1));

function send(api, session, { jobs, last, sizes, machine, available }) {
  if (sizes) {
    const reports = sizes.map(([seq, size]) => ({ seq, actualSize: size / 10 }));
    const [{ seq, actualSize }] = reports;
    if (reports.length === 1) return api.patch(`${session}/jobs/${seq}`).send({ actualSize });
    return api.patch(`${session}/jobs`).send({ jobs: reports });
  }
  if (!jobs) return api.patch(`${session}/machines/${nameOf(machine)}`).send({ available });
  const bodies = jobs.map(({ size, pin }) => ({ size: size / 10, machine: nameOf(pin) }));
  if (bodies.length === 1) return api.post(`${session}/jobs`).send({ ...bodies[0], last });
  return api.post(`${session}/jobs/batch?last=${last}`).send({ jobs: bodies });
}

async function expectAsModel(api, session, model) {
  const { objective, policy, speeds } = model.setup;
  const loads = speeds.map((_, machine) => model.timeOn(machine, model.workOn(machine)));
  if (model.closed) {
    const result = await api.read(`${session}/result?wait=60`);
    expect(result).toMatchObject({
      adjusted: model.adjusted,
      achieved: objective === 'min-max' ? Math.max(...loads) : Math.min(...loads),
      optimum: { status: 'optimal', value: model.optimum() },
      ...(model.adjusted && { guarantee: null, policies: [{ policy }] }),
    });
  }
  const shown = await api.read(session);
  expect(shown).toMatchObject({
    adjusted: model.adjusted,
    guarantee: model.adjusted ? null : expect.any(Number),
    machines: loads.map((load, machine) => ({ load, available: !model.out.has(machine) })),
  });
  const jobs = await api.jobsOf(session);
  expect(jobs).toMatchObject(
    model.jobs.map(({ size, actualSize, machine, pinned, start }) => ({
      size: size / 10,
      actualSize: actualSize === null ? null : actualSize / 10,
      machine: nameOf(machine),
      pinned,
      start: model.timeOn(machine, start),
      finish: model.timeOn(machine, start + size),
    })),
  );
  const { version, ...rest } = shown;
  return { version, contents: JSON.stringify([rest, jobs]) };
}

test('a session on two replicas follows the model, and its version grows exactly when it changes', async () => {
  await fc.assert(
    fc.asyncProperty(anyCase(7), fc.infiniteStream(fc.boolean()), async ([setup, history], coins) => {
      const anyApi = () => (coins.next().value ? first : second).api;
      const session = await first.api.open(setup);
      const model = new SessionModel(setup);
      const ending = [{ jobs: [{ size: 7, pin: undefined }], last: true }, { sizes: [[1, 9]] }];
      let before = await expectAsModel(anyApi(), session, model);
      for (const request of [...history, ...ending]) {
        if (request.jobs && model.jobs.length > 5 && !request.last) continue; // Brute force must stay quick.
        expect((await send(anyApi(), session, request)).body.code ?? null).toBe(model.apply(request));
        const after = await expectAsModel(anyApi(), session, model);
        expect(Math.sign(after.version - before.version)).toBe(Number(after.contents !== before.contents));
        before = after;
      }
    }),
    { numRuns: 60 },
  );
});

const decimal = (tenths) => (BigInt(tenths) * ONE) / 10n;

function submissionFor({ jobs, last, sizes, machine, available }) {
  if (sizes) return { kind: 'sizes', sizes: new Map(sizes.map(([seq, size]) => [seq, decimal(size)])) };
  if (!jobs) return { kind: 'availability', machine: nameOf(machine), available };
  const newJobs = jobs.map(({ size, pin }, i) => {
    return { size: decimal(size), name: null, pin: nameOf(pin), last: last && i === jobs.length - 1 };
  });
  return { kind: 'post', jobs: newJobs, idempotency: null };
}

test('requests that share a commit come to the same as they would one by one', () => {
  fc.assert(
    fc.property(anyCase(30), ([setup, history]) => {
      const machines = readMachines(setup);
      const model = new SessionModel(setup);
      const empty = { policy: setup.policy, machines, tally: emptyTally(machines.model), revision: 0 };

      // The jobs that may be resized must be committed first.
      const opening = [{ jobs: [1, 2, 3, 4].map((size) => ({ size })), last: false }];
      let snapshot = { session: empty, keys: [], jobs: [] };
      for (const requests of [opening, history]) {
        const editor = new SessionEditor(snapshot, requests.map(submissionFor));
        const [change] = Array.from(editor.changes());
        const codes = editor.outcomes.map((outcome) => (outcome instanceof Refusal ? outcome.code : null));
        expect(codes).toEqual(requests.map((request) => model.apply(request)));
        const jobs = [...snapshot.jobs, ...(change?.newJobs ?? [])];
        for (const job of change?.resizedJobs ?? []) jobs[job.seq - 1] = job;
        snapshot = { session: change?.after ?? snapshot.session, keys: [], jobs };
      }
      expect(snapshot.jobs.map(({ machine, actualSize }) => [machine, actualSize])).toEqual(
        model.jobs.map(({ machine, actualSize }) => [
          machine,
          actualSize === null ? null : decimal(actualSize),
        ]),
      );
      expect(snapshot.session.tally).toMatchObject({
        adjusted: model.adjusted,
        work: setup.speeds.map((_, machine) => decimal(model.workOn(machine))),
      });
    }),
    { numRuns: 2000 },
  );
});
