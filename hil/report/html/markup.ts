/** HTML or SVG that is safe to place in a page. Only `html` makes it, so text can never pass for it. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

/** Nothing is written for `false` and `undefined`, so `condition && html`…`` leaves a part out. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template whose values are escaped, for text and for attributes in quotes alike. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  // The indentation of a template is of no use to a browser. White space in the values is kept.
  const parts = strings.map((part, index) => part.replace(/\n\s*/g, '\n') + render(values[index]));
  return new Markup(parts.join(''));
}

/** A style sheet of our own, which must not be escaped. */
export function styleElement(css: string): Markup {
  return new Markup(`<style>\n${css}</style>`);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Controls and direction overrides would hide or reorder the text around them. Tabs and line feeds are harmless. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return String(content)
    .replace(/\r\n?/g, '\n')
    .replace(UNPRINTABLE, '\ufffd')
    .replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '');
}
