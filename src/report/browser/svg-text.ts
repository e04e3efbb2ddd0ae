type Attributes = Readonly<Record<string, string | number | undefined>>;

const TEXT_NODE = 3;

/** Also replaces the control characters, which XML cannot hold. */
export function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** One element. `content` is markup, so text must be `escaped` first. */
export function tag(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(String(value))}"`,
  );
  return `<${name}${written.join('')}>${content}</${name}>`;
}

/** The children of a chart as markup, without its style sheet. */
export function contentOf(parent: Element): string {
  const parts = [...parent.childNodes].map((node) => {
    if (node.nodeType === TEXT_NODE) return escaped(node.textContent ?? '');
    const child = node as Element;
    if (child.localName === 'style') return '';
    const attributes = [...child.attributes].map(({ name, value }) => [name, value]);
    return tag(child.localName, Object.fromEntries(attributes), contentOf(child));
  });
  return parts.join('');
}

/** An estimate, since no font is at hand: Japanese and Chinese letters are square. */
export function textWidth(text: string, size: number): number {
  return [...text].reduce((width, letter) => width + size * (letter >= '\u2e80' ? 1 : 0.55), 0);
}

export function wrapped(text: string, size: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/[\u2e80-\uffef]\s*|[^\s\u2e80-\uffef]{1,50}\s*/g) ?? []) {
    const last = lines.at(-1);
    if (last === undefined || textWidth(last + word.trim(), size) > width) lines.push(word);
    else lines[lines.length - 1] = last + word;
  }
  return lines.map((line) => line.trim());
}
