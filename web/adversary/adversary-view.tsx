// The Adversary view, a game that shows why no policy can beat the lower bound on two machines. The adversary offers
// one job at a time, and chooses each after seeing where the previous one went. The user either places the jobs or
// watches a policy do so. The settings and the bounds chart are on the left, and the game is on the right.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useUrlSettings } from '../hooks/url.js';
import { useRemote } from '../hooks/remote.js';
import { fetchPolicies } from '../policies.js';
import { ObjectiveField, Select, TextField } from '../components/fields.js';
import { ErrorMessage, Progress } from '../components/status.js';
import { Board } from './board.js';
import { BoundsPicker } from './bounds-picker.js';
import { type Moves, play, type GameSettings } from './match.js';

const DEFAULTS: GameSettings = { objective: 'min-max', s: '2', player: 'you', maxRatio: '' };

export function AdversaryView(): VNode {
  const [settings, setSettings] = useUrlSettings('adversary', DEFAULTS);
  const { objective, s, player, maxRatio } = settings;
  const [moves, setMoves] = useState<Moves>({ moves: [] });
  const change = (to: Partial<GameSettings>): void => {
    setSettings(to);
    setMoves({ moves: [] });
  };

  // Every pair of machines has the same policies for a given objective, so any two speeds will do here.
  const policyList = useRemote((signal) => fetchPolicies(objective, '2, 1', signal), [objective]);
  const players = (policyList.value?.policies ?? []).map(({ policy }): [GameSettings['player'], string] => [
    policy,
    `Watch ${policy}`,
  ]);
  const {
    value: match,
    error,
    busy,
  } = useRemote((signal) => play(settings, moves, signal), [settings, moves], {
    // A move is sent at once. A game with no moves may follow a change of settings, which the user may still be typing.
    debounceMs: moves.moves.length > 0 ? 0 : 150,
  });

  return (
    <>
      <h1>Play the adversary</h1>
      <p class="lead">
        It picks each job after seeing your last move, and no player can stay below the lower bound.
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
                label="Speed ratio s"
                hint="Or pick it on the chart."
                inputMode="decimal"
                value={s}
                onValue={(typed) => change({ s: typed })}
              />
            </div>
            <div class="pair">
              <Select
                label="Player"
                options={[['you', 'You'], ...players]}
                value={player}
                onValue={(chosen) => change({ player: chosen })}
              />
              {player === 'reserve' && (
                <TextField
                  label="maxRatio"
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
          {busy ? <Progress>The adversary is thinking…</Progress> : <ErrorMessage error={error} />}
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
