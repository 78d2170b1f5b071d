// Builds SVG as strings, with no DOM, so that the service, the command line and the web page can draw the same charts.
// Names in a chart come from users, so every attribute value and all text is escaped here.
import { COLOURS, DARK_STYLE } from './palette.js';

export type Attributes = Record<string, string | number>;

/** Escapes text for XML. Control characters, U+FFFE and U+FFFF become spaces, since XML forbids most of them. */
function escape(value: string): string {
  return value
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * Writes an element, with numeric attributes rounded to one decimal place. `children` are markup and are not escaped,
 * so pass plain text through `text` or `tooltip` first.
 */
export function element(name: string, attributes: Attributes, children: string[] = []): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : escape(value)}"`,
  );
  const opening = name + written.join('');
  return children.length === 0 ? `<${opening}/>` : `<${opening}>${children.join('')}</${name}>`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, [escape(content)]);
}

/** A browser shows this text when the pointer rests on the parent element. */
export function tooltip(content: string): string {
  return element('title', {}, [escape(content)]);
}

export function line(x1: number, y1: number, x2: number, y2: number, attributes: Attributes = {}): string {
  return element('line', { x1, y1, x2, y2, stroke: COLOURS.grid, ...attributes });
}

export function svgDocument(width: number, height: number, title: string, children: string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    role: 'img',
    'aria-label': title,
    fill: COLOURS.ink,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
  };
  const background = element('rect', { width, height, fill: COLOURS.paper });
  return element('svg', attributes, [element('style', {}, [DARK_STYLE]), background, ...children]);
}
