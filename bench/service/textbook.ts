// A baseline that stores jobs in the obvious way: each job gets one Prisma transaction, which locks the session's row,
// inserts the job and updates the session. It has Lastcall's tables, policy and logger, so the difference between the
// two shows what Lastcall gains by committing jobs in groups.
import { PrismaPg } from '@prisma/adapter-pg';
import Fastify from 'fastify';
import pino from 'pino';
import { PrismaClient } from '../../src/db/generated/client.js';
import { sessionFrom, type SessionRow, tallyColumns, workColumn } from '../../src/db/rows.js';
import { formatDecimal } from '../../src/scheduling/decimal.js';
import { readQuantity, SIZE } from '../../src/scheduling/quantities.js';
import { OnlineScheduler } from '../../src/scheduling/online-scheduler.js';

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
const app = Fastify({
  loggerInstance: pino(pino.destination({ sync: false, minLength: 8192, periodicFlush: 100 })),
});

app.post<{ Params: { id: string }; Body: { size: number } }>(
  '/v1/sessions/:id/jobs',
  async ({ params: { id }, body }, reply) => {
    const size = readQuantity(body.size, SIZE, 'size');
    const job = await prisma.$transaction(
      async (transaction) => {
        const [row] = await transaction.$queryRaw<SessionRow[]>`
        SELECT objective, policy, alpha, speeds, work, largest, unavailable, adjusted,
          machine_names AS "machineNames", speed_divisor AS "speedDivisor",
          max_ratio AS "maxRatio", job_count AS "jobCount", job_counts AS "jobCounts", slow_work_by_policy AS "slowWorkByPolicy"
        FROM sessions WHERE id = ${id}::uuid FOR UPDATE`;
        const { policy, machines, tally } = sessionFrom(row!);
        const running = new OnlineScheduler(policy, machines, tally);
        const assigned = running.assign({ name: null, size, last: false });
        const columns = tallyColumns(machines, running.tally());
        const placed = { seq: assigned.seq, machine: assigned.machine, work: workColumn(assigned.allWork!) };
        await transaction.job.createMany({
          data: { sessionId: id, last: false, size: formatDecimal(size), ...placed },
        });
        await transaction.session.updateMany({ where: { id }, data: columns });
        return placed;
      },
      { maxWait: 30_000, timeout: 30_000 },
    );
    return reply.code(201).send(job);
  },
);

console.log(`Listening on ${await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) })}`);
