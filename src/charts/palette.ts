// The colours of every chart, in a light and a dark theme. `paper` is the background and `ink` is the text. `track` is
// the empty bar behind a machine's jobs. web/styles/base.css repeats these colours for the web page.

export const COLOURS = {
  paper: '#ffffff',
  ink: '#1f2933',
  muted: '#5f6b7a',
  grid: '#e1e5ea',
  track: '#f3f5f8',
  blue: '#2f6fb3',
  paleBlue: '#a9c6e6',
  orange: '#c8560a',
  paleOrange: '#fbe3cf',
  green: '#1b7f5c',
  paleGreen: '#9bd8bf',
  red: '#b4234a',
} as const;

const DARK_COLOURS: Record<keyof typeof COLOURS, string> = {
  paper: '#171c23',
  ink: '#e4e9ef',
  muted: '#9aa6b5',
  grid: '#2c343f',
  track: '#1e252e',
  blue: '#6aa5e3',
  paleBlue: '#35557a',
  orange: '#f0934e',
  paleOrange: '#4a3220',
  green: '#5cc79e',
  paleGreen: '#24674d',
  red: '#f4849f',
};

const darkRules = (Object.keys(COLOURS) as (keyof typeof COLOURS)[]).flatMap((name) =>
  ['fill', 'stroke'].map((paint) => `[${paint}="${COLOURS[name]}"]{${paint}:${DARK_COLOURS[name]}}`),
);

/**
 * CSS that swaps each light colour for its dark one when the viewer prefers a dark theme. Shapes carry their light
 * colours as attributes, so a viewer that ignores CSS still draws them.
 */
export const DARK_STYLE = `@media (prefers-color-scheme:dark){${darkRules.join('')}}`;
