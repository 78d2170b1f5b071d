import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';

const MIN_CHART_WIDTH = 280;

/** The border of the card around a chart. */
export const CARD_BORDERS = 2;

/** The width at which to draw a chart in an element, so that its words keep their size on any screen. */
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

/** Only for markup from src/charts, which escapes every name. */
export function InlineSvg({ svg }: { svg: string }): VNode {
  return <div class="picture" dangerouslySetInnerHTML={{ __html: svg }} />;
}

/** Draws again when the inputs or the width change. */
export function Chart({ draw, inputs }: { draw: (width: number) => string; inputs: unknown[] }): VNode {
  const [box, width] = useChartWidth();
  const svg = useMemo(() => (width > 0 ? draw(width) : ''), [width, ...inputs]);
  return (
    <div ref={box}>
      <InlineSvg svg={svg} />
    </div>
  );
}
