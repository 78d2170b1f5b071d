// The game in the Adversary view. The user sees the job on offer (or the final ratio), buttons that put the job on the
// fast or the slow machine, a chart of the schedule so far, and the latest jobs. When a policy plays, the service
// returns the whole game at once, and the board replays it step by step.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { VALUE_NAMES } from '../../src/charts/schedule-panel.js';
import { formatNumber, formatRatio } from '../../src/number-format.js';
import { Chart } from '../components/chart.js';
import { jobColumns } from '../components/job-columns.js';
import { formatScoreRatio } from '../components/scores.js';
import { Badge } from '../components/status.js';
import { Table } from '../components/table.js';
import { loadOf, type Match, matchChart, type Moves, type PlacedJob, SIDES, timeOn } from './match.js';

interface Props {
  match: Match;
  onMoves: (moves: Moves) => void;
}

/** The pause between the steps of a replay. Raising it slows the replay. */
const STEP_MS = 700;
/**
 * The most steps in a replay. A longer game reveals several jobs per step. Raising it makes such a replay last longer.
 */
const MAX_STEPS = 8;
/**
 * A ratio this close to the lower bound counts as meeting it, since some games only approach their bound. Raising it
 * would tell worse players that no one does better.
 */
const TOLERANCE = 1e-3;
/**
 * After this many equal moves in a row, a button offers to repeat the move until the last job. Some games offer
 * thousands of jobs while the move stays the same. Raising it means more clicks before the button appears.
 */
const MOVES_BEFORE_REPEAT = 5;

/** How many of the latest jobs are listed. Raising it makes the table longer. */
const LATEST_JOBS = 10;

const COLUMNS = jobColumns<PlacedJob>({
  name: ({ seq, last }) => (
    <>
      #{seq} {last && <Badge state="last" />}
    </>
  ),
  extra: { heading: 'Size', class: 'number', cell: ({ size }) => formatNumber(size) },
});

/**
 * Returns how many placed jobs to show. The number grows on a timer for a policy's game, and is otherwise all of them.
 */
function useReplay(match: Match): number {
  const [steps, setSteps] = useState({ match, count: 0 });
  const { length } = match.placed;
  const isAnimated =
    match.settings.player !== 'you' && !matchMedia('(prefers-reduced-motion: reduce)').matches;
  const count = steps.match === match ? steps.count : 0;
  const shown = isAnimated ? Math.min(length, (count + 1) * Math.ceil(length / MAX_STEPS)) : length;
  useEffect(() => {
    if (shown === length) return;
    const timer = setTimeout(() => setSteps({ match, count: count + 1 }), STEP_MS);
    return () => clearTimeout(timer);
  }, [match, count]);
  return shown;
}

export function Board({ match, onMoves }: Props): VNode {
  const shown = useReplay(match);
  return (
    <>
      <section class="card">
        <div class="turn" aria-live="polite">
          <Turn match={match} shown={shown} />
        </div>
        {match.settings.player === 'you' ? (
          <MoveButtons match={match} onMoves={onMoves} />
        ) : (
          <div class="buttons">
            <button onClick={() => onMoves({ moves: [] })}>Watch again</button>
          </div>
        )}
        <small>The game is from {match.source}.</small>
      </section>
      <section class="card drawing">
        <Chart draw={(width) => matchChart(match, shown, width)} inputs={[match, shown]} />
      </section>
      {shown > 0 && (
        <section class="card">
          <Table
            label="Latest jobs"
            columns={COLUMNS}
            items={match.placed.slice(Math.max(0, shown - LATEST_JOBS), shown).reverse()}
            keyOf={({ seq }) => seq}
          />
        </section>
      )}
    </>
  );
}

/** Announces the next job, or the player's ratio once the game is over. */
function Turn({ match, shown }: { match: Match; shown: number }): VNode {
  const { jobs, ratio, lower, settings } = match;
  const offered = jobs[shown];
  const bound = formatRatio(lower);
  if (offered) {
    return (
      <>
        <h2>
          Job #{shown + 1} has size {formatNumber(offered.size)} {offered.last && <Badge state="last" />}
        </h2>
        <p class="muted">
          {offered.last
            ? 'It is the last, and as promised no job was larger.'
            : `More will follow. The adversary is out to force a ratio of ${bound}.`}
        </p>
      </>
    );
  }
  const isBest = ratio !== null && ratio <= lower + TOLERANCE;
  return (
    <>
      <h2>
        {settings.player === 'you' ? 'Your' : `${settings.player}'s`} ratio is {formatScoreRatio(ratio)}
      </h2>
      <p>{explainRatio(match)}</p>
      <p class={isBest ? 'good' : 'muted'}>
        {isBest
          ? `That is the lower bound, ${bound}: no player does better.`
          : `The lower bound is ${bound}.`}
      </p>
    </>
  );
}

function explainRatio({ ratio, achieved, optimum, placed, settings }: Match): string {
  const values = `${VALUE_NAMES[settings.objective]} is ${formatNumber(achieved!)}, where ${formatNumber(optimum!)} was possible.`;
  if (ratio !== null) return `The ${values}`;
  const idle = SIDES.find((side) => loadOf(side, placed) === 0);
  return `The ${idle} machine was left idle, so the ${values} Dividing by 0 gives an infinite ratio.`;
}

/** The buttons use `aria-disabled`, because a `disabled` button would lose the keyboard's focus. */
function MoveButtons({ match: { jobs, placed, settings }, onMoves }: Props): VNode {
  const moves = placed.map(({ machine }) => machine);
  const offered = jobs[moves.length];
  const latestMoves = moves.slice(-MOVES_BEFORE_REPEAT);
  const mayRepeat =
    offered?.last === false && latestMoves.length === MOVES_BEFORE_REPEAT && new Set(latestMoves).size === 1;
  return (
    <>
      <div class="pair">
        {SIDES.map((side) => (
          <button
            class="primary answer"
            aria-disabled={!offered}
            onClick={() => offered && onMoves({ moves: [...moves, side] })}
          >
            Put it on {side}
            <small>
              {offered
                ? `ends at ${formatNumber(loadOf(side, placed) + timeOn(side, offered.size, settings))}`
                : 'game over'}
            </small>
          </button>
        ))}
      </div>
      <div class="buttons">
        <button aria-disabled={moves.length === 0} onClick={() => onMoves({ moves: moves.slice(0, -1) })}>
          Undo
        </button>
        <button aria-disabled={moves.length === 0} onClick={() => onMoves({ moves: [] })}>
          Start again
        </button>
        {mayRepeat && (
          <button onClick={() => onMoves({ moves, repeat: true })}>
            Stay on {latestMoves[0]} until the last job
          </button>
        )}
      </div>
    </>
  );
}
