export const COLOURS = {
  ink: '#1f2933',
  muted: '#5f6b7a',
  grid: '#e1e5ea',
  blue: '#2f6fb3',
  paleBlue: '#a9c6e6',
  orange: '#c8560a',
  paleOrange: '#fbe3cf',
} as const;

type Attributes = Record<string, string | number>;

/** Control characters and the two non-characters are not allowed in XML, even escaped. */
function escape(value: string): string {
  return value
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** `children` are markup. Words go through `text` or `tooltip`, which escape them. */
export function element(name: string, attributes: Attributes, children: string[] = []): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : escape(value)}"`,
  );
  const opening = name + written.join('');
  return children.length === 0 ? `<${opening}/>` : `<${opening}>${children.join('')}</${name}>`;
}

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, [escape(words)]);
}

export function tooltip(words: string): string {
  return element('title', {}, [escape(words)]);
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
    fill: COLOURS.ink,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
  };
  const background = element('rect', { width, height, fill: 'white' });
  return element('svg', attributes, [tooltip(title), background, ...children]);
}

/** Cuts from the middle, since names often differ only at the end. */
export function shorten(words: string, most: number): string {
  const characters = Array.from(words);
  if (characters.length <= most) return words;
  return characters.toSpliced(most >> 1, characters.length - most + 1, '…').join('');
}

export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const isExtreme = rounded !== 0 && (rounded < 1e-4 || rounded >= 1e9);
  return isExtreme ? rounded.toExponential() : rounded.toLocaleString('en-US', { maximumFractionDigits: 9 });
}

export function formatJobCount(count: number): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? 'job' : 'jobs'}`;
}
