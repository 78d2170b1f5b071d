/** Thrown out of a search whose time is up. Progress is kept in the goal, so nothing is lost. */
export class OutOfTime extends Error {}

/** Throws OutOfTime when the search must stop. Methods call it between bounded pieces of work. */
export type Deadline = () => void;

export function deadlineIn(milliseconds: number): Deadline {
  const end = performance.now() + milliseconds;
  return () => {
    if (performance.now() >= end) throw new OutOfTime();
  };
}
