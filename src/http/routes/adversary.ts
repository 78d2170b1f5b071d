// The route that plays the adversary games behind the lower bounds (scheduling/paper/games). On two machines, the
// adversary offers one job at a time, and chooses each size from where the earlier jobs went, so as to force the
// player's schedule to be far from the optimum.
//
// The player is either a policy or the caller. No game is stored: the caller sends all its moves so far, and the game
// is replayed from the start on each request.
import { type Static, Type } from 'typebox';
import { Refusal } from '../../refusal.js';
import { decimalToNumber } from '../../scheduling/decimal.js';
import { optimumView } from '../../scheduling/optimum-view.js';
import { boundsFor } from '../../scheduling/paper/bounds.js';
import { play, type Player, policyPlayer } from '../../scheduling/paper/games/play.js';
import { machineOf } from '../../scheduling/paper/two-machines.js';
import { pickPolicy } from '../../scheduling/policies/index.js';
import type { SchedulingModel } from '../../scheduling/model.js';
import { readMachines } from '../../scheduling/setup.js';
import { sizeListOf } from '../../scheduling/size-list.js';
import { boolean, Nullable, number, OneOf, Strict } from '../schemas/builders.js';
import { MaxRatio, Policy, Quantity, setupFields } from '../schemas/fields.js';
import { ANY_ROUTE, described, problems, WITH_BODY } from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { scoreView } from '../views/results.js';
import type { Routes } from './routes.js';

/**
 * How long to search for the optimum of a finished game. Raising it gives a long game more time to prove its optimum.
 * It is independent of SOLVER_TIME_LIMIT_MS, so that a low setting cannot distort a game's ratio.
 */
const SEARCH_MS = 2000;

const GameRequest = Strict(
  {
    objective: setupFields.objective,
    speedRatio: Quantity('s, from 1 to 1e6: the slow machine takes s times as long as the fast one.'),
    policy: Type.Optional(Type.With(Policy, { description: 'The policy that plays, in place of `moves`.' })),
    maxRatio: Type.Optional(MaxRatio),
    moves: Type.Optional(
      Type.Array(OneOf(['slow', 'fast']), { description: 'Your answers so far. Start with none.' }),
    ),
    repeat: Type.Optional(
      Type.Boolean({
        description:
          'With `moves`: repeat the final move for every job before the last. Some games have thousands of jobs.',
      }),
    ),
  },
  {
    'x-examples': {
      policy: {
        summary: 'Against a policy',
        value: { objective: 'max-min', speedRatio: 3, policy: 'alpha' },
      },
      moves: { summary: 'Against you', value: { objective: 'max-min', speedRatio: 3, moves: ['slow'] } },
    },
  },
);

const Game = Type.Object({
  jobs: Type.Array(
    Type.Object({
      size: number("The job's size."),
      last: boolean('Whether it is the last job.'),
      machine: Nullable(
        Type.String({ description: '`slow` or `fast`. Null while the job awaits your move.' }),
      ),
    }),
    { description: 'The jobs that the adversary has offered so far.' },
  ),
  done: boolean('Whether the last job has been placed.'),
  source: Type.String({
    description: 'The lemma and case of the paper that this game plays, or its section of `docs/proofs.md`.',
  }),
  lower: Type.Number({
    description: 'The ratio that this game forces, to within 1e-3: `best` of the bounds.',
  }),
  achieved: Nullable(number("The objective value of the player's schedule. Null until `done`.")),
  optimum: Nullable(number('The objective value of the best schedule found. Null until `done`.')),
  ratio: Nullable(
    number('How many times worse `achieved` is than `optimum`. Null until `done`, and if that is infinite.'),
  ),
  optimumStatus: Nullable(
    Type.String({ description: '`optimal`, or `bounded` if `optimum` is only the best value found.' }),
  ),
  optimalAssignment: Type.Optional(
    Type.Array(Type.String(), { description: "Once `done`: each job's machine in the best schedule." }),
  ),
});

export const adversaryRoutes: Routes = (app, { services: { solver } }, done) => {
  app.post('/adversary', {
    schema: {
      operationId: 'playAdversary',
      summary: 'Play the game that forces the best ratio',
      description:
        'Give a `policy` to watch it play, or `moves` to play yourself: add one answer and post again until `done`.',
      tags: ['Theory'],
      body: GameRequest,
      response: {
        200: described(Game, 'The game so far'),
        ...problems(...ANY_ROUTE, ...WITH_BODY, 'overloaded'),
      },
    },
    async handler({ body }, reply) {
      const machines = readMachines(body);
      const { model } = machines;
      const game = play(model, playerFor(model, body));
      if (body.moves && body.moves.length > game.turns.length) {
        throw new Refusal(
          'invalid_field',
          `moves has ${body.moves.length} answers, but the game ends after ${game.turns.length}.`,
        );
      }
      const jobs = game.turns.map(({ size, last, machine }) => ({
        size: decimalToNumber(size),
        last,
        machine: machine === null ? null : machines.nameOf(machine),
      }));
      const progress = { jobs, done: game.done, source: game.source, lower: boundsFor(model).best };
      if (!game.done) return { ...progress, achieved: null, optimum: null, ratio: null, optimumStatus: null };

      const sizes = sizeListOf(game.turns);
      const best = await solver.solve({ model, sizes, timeLimitMs: SEARCH_MS }, whileConnected(reply));
      const { value, status } = optimumView(machines, best);
      return {
        ...progress,
        ...scoreView(machines, game.work, best),
        optimum: value,
        optimumStatus: status,
        optimalAssignment: Array.from(best.assignment, (machine) => machines.nameOf(machine)),
      };
    },
  });

  done();
};

/** Returns the player that the request asks for: a policy, or one that replays the caller's moves. */
function playerFor(
  model: SchedulingModel,
  { policy, maxRatio, moves, repeat }: Static<typeof GameRequest>,
): Player {
  if (repeat && !moves?.length) throw new Refusal('invalid_field', 'repeat needs at least one of moves.');
  if (policy && !moves) return policyPlayer(pickPolicy(model, { policy, maxRatio }), model);
  if (policy || !moves) {
    throw new Refusal(
      'invalid_field',
      'Give exactly one of policy and moves. To play yourself, start with "moves": [].',
    );
  }
  if (maxRatio !== undefined)
    throw new Refusal('invalid_field', 'maxRatio applies to policy "reserve", not to moves.');
  return (_size, last, turn) => {
    // With no move for this turn the result is undefined, which stops the game until the caller posts again.
    const side = moves[turn] ?? (repeat && !last ? moves.at(-1) : undefined);
    return side && machineOf(model, side);
  };
}
