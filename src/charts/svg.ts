import { COLOURS, DARK_STYLE } from './palette.js';

export type Attributes = Record<string, string | number>;

/** Control characters and the two non-characters are not allowed in XML, even escaped. */
function escape(value: string): string {
  return value
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `children` are markup. Words go through `text` or `tooltip`, which escape them. */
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
