import { element } from './dom.ts';

/** A link's own action would replace the address, which holds the place. */
export function scrollingTo(target: Element | null): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    target?.scrollIntoView();
  };
}

export function contentsLinks(): HTMLElement[] {
  const sections = [...document.querySelectorAll('main section')];
  const titleOf = (section: Element): string => section.querySelector('h2')?.textContent ?? '';
  const topicOf = (section: Element): string => titleOf(section).replace(/: .*/s, '');
  return sections.map((section) => {
    const sharing = (nameOf: typeof titleOf): number =>
      sections.filter((other) => nameOf(other) === nameOf(section)).length;
    const distinctName = [topicOf, titleOf].find((nameOf) => sharing(nameOf) === 1)?.(section);
    const name = distinctName ?? `${topicOf(section)} (${section.id})`;
    return element('a', { href: `#${section.id}`, onclick: scrollingTo(section) }, name);
  });
}
