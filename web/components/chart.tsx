// Shows the SVG charts of src/charts on the page. A chart is redrawn at the width of its container rather than scaled,
// so that its text keeps the same size on any screen.
import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { useRemote } from '../hooks/remote.js';
import { ErrorMessage, Progress } from './status.js';

/** In pixels. No chart is drawn narrower. If it is raised, a small phone scales charts down, text and all. */
const MIN_CHART_WIDTH = 280;

/** Returns a ref to put on the chart's container, and the width to draw at. The width is 0 until it is measured. */
export function useChartWidth(): [RefObject<HTMLDivElement | null>, number] {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const measure = (): void => setWidth(Math.max(MIN_CHART_WIDTH, box.current?.clientWidth ?? 0));
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  return [box, width];
}

/** Inserts markup unescaped. Pass it only SVG from src/charts, which escapes all text that comes from users. */
export function InlineSvg({ svg }: { svg: string }): VNode {
  return <div class="picture" dangerouslySetInnerHTML={{ __html: svg }} />;
}

/** Calls `draw` again whenever `inputs` or the available width change. */
export function Chart({ draw, inputs }: { draw: (width: number) => string; inputs: unknown[] }): VNode {
  const [box, width] = useChartWidth();
  const svg = useMemo(() => (width > 0 ? draw(width) : ''), [width, ...inputs]);
  return (
    <div ref={box}>
      <InlineSvg svg={svg} />
    </div>
  );
}

interface ServedChartProps {
  fetchSvg: (width: number, signal: AbortSignal) => Promise<string>;
  refreshOn: unknown;
  /** Gets the number of the job that was clicked. */
  onJob?: (seq: string) => void;
}

/** A card with a chart that the service draws, since only it has all the jobs. */
export function ServedChart({ fetchSvg, refreshOn, onJob }: ServedChartProps): VNode {
  const [box, width] = useChartWidth();
  const { value: svg, error } = useRemote(
    async (signal) => (width > 0 ? fetchSvg(width, signal) : null),
    [width],
    { refreshOn },
  );
  const click = ({ target }: MouseEvent): void => {
    const { job } = (target as SVGElement).dataset;
    if (job) onJob?.(job);
  };
  return (
    <section class={onJob ? 'card drawing clickable' : 'card drawing'} aria-busy={!svg && !error}>
      <div ref={box} onClick={click}>
        {svg ? <InlineSvg svg={svg} /> : !error && <Progress>Drawing…</Progress>}
      </div>
      <ErrorMessage message={error?.message} />
    </section>
  );
}
