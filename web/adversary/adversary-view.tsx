// The Adversary view, a game that shows why no policy can beat the lower bound on two machines. The adversary offers
// one job at a time, and chooses each after seeing where the previous one went. The user either places the jobs or
// watches a policy do so. The settings and the bounds chart are on the left, and the game is on the right.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ObjectiveField, type Options, Select, TextField } from '../components/fields.js';
import { ErrorMessage, Progress } from '../components/status.js';
import { LABELS, placeError } from '../field-errors.js';
import { useRemote } from '../hooks/remote.js';
import { useSettings } from '../hooks/view-state.js';
import { useAllPolicies } from '../policies.js';
import { Board } from './board.js';
import { BoundsPicker } from './bounds-picker.js';
import { formatMoves, type GameSettings, type Moves, parseMoves, play } from './match.js';

const DEFAULTS: GameSettings & { moves: string } = {
  objective: 'min-max',
  s: '2',
  player: 'you',
  maxRatio: '',
  moves: '',
};

export function AdversaryView(): VNode {
  const [{ moves, ...settings }, setSettings] = useSettings(DEFAULTS);
  const { objective, s, player, maxRatio } = settings;
  const change = (to: Partial<GameSettings>): void => setSettings({ ...to, moves: '' });

  const policies = useAllPolicies(objective);
  const players: Options<GameSettings['player']> = policies.map(({ policy }) => [policy, `Watch ${policy}`]);
  // "Watch again" changes no move, but must still load the game afresh.
  const [requestCount, setRequestCount] = useState(0);
  const setMoves = (next: Moves): void => {
    setSettings({ moves: formatMoves(next) });
    setRequestCount(requestCount + 1);
  };
  const {
    value: match,
    error,
    busy,
  } = useRemote(
    (signal) => play(settings, parseMoves(moves), signal),
    [JSON.stringify(settings), moves, requestCount],
    {
      // A move is sent at once. A game with no moves may follow a change of settings, which the user may still be typing.
      debounceMs: moves ? 0 : 150,
    },
  );
  const errors = placeError(error, ['speedRatio', 'maxRatio']);

  return (
    <>
      <h1>Play the adversary</h1>
      <p class="lead">
        It picks each job after seeing your last move. No player can keep the ratio to the optimum below the
        lower bound.
      </p>
      <div class="columns even">
        <div class="stack">
          <section class="card">
            <div class="pair">
              <ObjectiveField
                value={objective}
                onValue={(chosen) => change({ objective: chosen, player: 'you' })}
              />
              <TextField
                label={LABELS.speedRatio}
                error={errors.speedRatio}
                hint="Or pick it on the chart."
                inputMode="decimal"
                value={s}
                onValue={(typed) => change({ s: typed })}
              />
            </div>
            <div class="pair">
              <Select
                label="Player"
                hint={policies.find(({ policy }) => policy === player)?.description}
                options={[['you', 'You'], ...players]}
                value={player}
                onValue={(chosen) => change({ player: chosen })}
              />
              {player === 'reserve' && (
                <TextField
                  label={LABELS.maxRatio}
                  error={errors.maxRatio}
                  placeholder="The default"
                  inputMode="decimal"
                  value={maxRatio}
                  onValue={(typed) => change({ maxRatio: typed })}
                />
              )}
            </div>
          </section>
          <section class="card drawing">
            <BoundsPicker
              objective={objective === 'max-min' ? objective : 'min-max'}
              value={s}
              onValue={(picked) => change({ s: picked })}
            />
          </section>
        </div>
        <div class="stack results" aria-busy={busy}>
          {busy ? <Progress>The adversary is thinking…</Progress> : <ErrorMessage message={errors.other} />}
          {/* The moves of a link may not fit its game. */}
          {!busy && errors.other && moves && (
            <div>
              <button onClick={() => setSettings({ moves: '' })}>Start a new game</button>
            </div>
          )}
          {match && (
            <div class={busy || error ? 'stack stale' : 'stack'} inert={error !== null}>
              {/* Ignore clicks while the next position loads, or a move would place a job that was never shown. */}
              <Board match={match} onMoves={(next) => busy || setMoves(next)} />
            </div>
          )}
        </div>
      </div>
    </>
  );
}
