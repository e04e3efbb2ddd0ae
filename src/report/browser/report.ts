import type { Data } from './data.ts';
import { element, widthOf } from './dom.ts';
import { addDownloads } from './downloads.ts';
import { PICTURE_WIDTH } from './picture.ts';
import { placesToPick, SECTION_TYPES } from './sections.ts';
import type { View } from './view.ts';

function labelOf(data: Data, place: string): string {
  const { name, name_local: local } = data.place(place);
  return local && local !== name ? `${name} (${local})` : name;
}

/** Sets up the place picker, and gives the function that draws every section. */
export function showReport(root: HTMLElement, data: Data): () => void {
  const places = placesToPick(data);
  const byLabel = new Map<string, string>();
  for (const place of places)
    byLabel.set(
      byLabel.has(labelOf(data, place))
        ? `${labelOf(data, place)}, ${place}`
        : labelOf(data, place),
      place,
    );
  const linked = new URLSearchParams(location.hash.slice(1)).get('place');
  let place = places.find((each) => each === linked) ?? places[0] ?? '';

  const input = element('input', {
    id: 'place',
    type: 'search',
    placeholder: 'Type a name',
    autocomplete: 'off',
  });
  input.setAttribute('list', 'place-names');
  const names = element(
    'datalist',
    { id: 'place-names' },
    [...byLabel.keys()].sort().map((value) => element('option', { value })),
  );
  const picker = element(
    'div',
    { id: 'picker' },
    element('label', { htmlFor: 'place' }, 'Place'),
    input,
    names,
  );
  const choices = new Map<string, string>();
  root.replaceChildren(...(places.length > 1 ? [picker] : []));

  function draw(): void {
    const focused = document.activeElement?.id;
    const top = scrollY;
    const view: View = { data, width: widthOf(root), place, choices, pick, redraw: draw };
    const sections = SECTION_TYPES.flatMap(({ draw: sectionsOf }) => {
      const drawn = sectionsOf(view);
      for (const [index, section] of drawn.entries())
        addDownloads(section, () => sectionsOf({ ...view, width: PICTURE_WIDTH })[index]);
      return drawn;
    });
    for (const old of root.querySelectorAll(':scope > section')) old.remove();
    root.append(...sections);
    input.value = labelOf(data, place);
    scrollTo({ top });
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  function pick(next: string): void {
    if (next === place || !places.includes(next)) return;
    place = next;
    history.replaceState(null, '', `#${new URLSearchParams({ place })}`);
    draw();
  }

  input.onfocus = () => input.select();
  // A choice from the list counts at once. Typing waits for Enter, or "Niger" would cut "Nigeria"
  // short.
  input.oninput = (event) => {
    const isTyped = /^(insertText|insertComp|delete)/.test((event as InputEvent).inputType ?? '');
    const isStartOfAnother = [...byLabel.keys()].some(
      (label) => label !== input.value && label.startsWith(input.value),
    );
    if (!isTyped || !isStartOfAnother) pick(byLabel.get(input.value) ?? place);
  };
  input.onchange = () => {
    const typed = input.value.trim().toLowerCase();
    const tests = [
      (label: string) => label === typed,
      (label: string) => label.startsWith(typed),
      (label: string) => label.includes(typed),
    ];
    const found = tests
      .map((test) =>
        [...byLabel].find(([label, id]) => test(label.toLowerCase()) || id.toLowerCase() === typed),
      )
      .find(Boolean);
    input.setCustomValidity(found ? '' : 'No place has this name.');
    input.reportValidity();
    if (found && typed) pick(found[1]);
  };
  return draw;
}
