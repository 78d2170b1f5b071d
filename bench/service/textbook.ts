// The baseline: the same tables, policy and logger, with one Prisma transaction for each job.
import { PrismaPg } from '@prisma/adapter-pg';
import Fastify from 'fastify';
import pino from 'pino';
import { PrismaClient } from '../../src/db/generated/client.js';
import { sessionFrom, type SessionRow, tallyColumns, workColumn } from '../../src/db/rows.js';
import { formatDecimal } from '../../src/scheduling/decimal.js';
import { readQuantity, SIZE } from '../../src/scheduling/quantities.js';
import { advance } from '../../src/scheduling/tally.js';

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
        SELECT objective, policy, speeds, work, largest, machine_names AS "machineNames", speed_divisor AS "speedDivisor",
          job_counts AS "jobCounts", slow_work_by_policy AS "slowWorkByPolicy"
        FROM sessions WHERE id = ${id}::uuid FOR UPDATE`;
        const { policy, machines, tally: before } = sessionFrom(row!);
        const { side, tally } = advance(policy, machines.rules, before, { size, last: false });
        const columns = tallyColumns(machines, tally);
        const placed = {
          seq: columns.jobCount,
          machine: machines.indexOf(side),
          work: workColumn(machines, tally.work),
        };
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
