// Plugins that change how Swagger UI shows responses and examples. They run in the browser: Swagger UI gets the
// source text of each function, so a function cannot use anything that is defined outside it.

interface System {
  React: { createElement: (type: unknown, props: object | null, ...children: unknown[]) => unknown };
  getComponent: (name: string, connected?: boolean) => unknown;
}

interface BodyProps {
  content: unknown;
  contentType?: string;
}

interface ResponseProps {
  code: string;
  response: { get: (key: string) => unknown; getIn: (path: string[]) => unknown };
}

/** Shows a chart as a picture, and folds each error to one line so that the success stands out. */
export function clearerResponses({ React: { createElement: h }, getComponent }: System): object {
  return {
    wrapComponents: {
      responseBody: (Original: unknown) => (props: BodyProps) => {
        const { content, contentType } = props;
        if (!contentType?.startsWith('image/svg+xml') || typeof content !== 'string')
          return h(Original, props);
        const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(content)}`;
        return h('img', { src, alt: 'The chart', className: 'chart' });
      },

      response: (Original: unknown) => (props: ResponseProps) => {
        const { code, response } = props;
        if (Number(code) < 400) return h(Original, props);
        const causes = h(getComponent('Markdown', true), { source: response.get('description') });
        const example = response.getIn(['content', 'application/problem+json', 'example']);
        const folded = h(
          'details',
          null,
          h('summary', null, causes),
          h('pre', null, JSON.stringify(example, null, 2)),
        );
        return h('tr', { className: 'problem' }, h('td', null, code), h('td', { colSpan: 2 }, folded));
      },
    },
  };
}

type Sampler = (schema: unknown, contentType: string, config: unknown, example: unknown) => unknown;

/** Shows a text example unchanged. Swagger UI treats NDJSON as JSON, and would otherwise put its example in quotes. */
export function verbatimExamples(): object {
  return {
    afterLoad(this: { fn: { getSampleSchema: Sampler } }): void {
      const sample = this.fn.getSampleSchema;
      this.fn.getSampleSchema = (schema, contentType, config, example) =>
        typeof example === 'string' ? example : sample(schema, contentType, config, example);
    },
  };
}

export const RESPONSE_STYLE = `
.swagger-ui img.chart { display: block; max-width: 100%; margin: 10px 0; }
.swagger-ui table tbody tr.problem td { padding: 3px 0; font: 13px sans-serif; }
.swagger-ui .problem summary { cursor: pointer; }
.swagger-ui .problem summary :is(div, p) { display: inline; }
.swagger-ui .problem summary code { padding: 1px 4px; font-size: 12px; }
.swagger-ui .problem pre { white-space: pre-wrap; }
`;
