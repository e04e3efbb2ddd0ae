import type { Data } from './data.ts';
import { element } from './dom.ts';

const LIST = 'place-names';

/** The names by which a reader can pick places. */
export class PlaceNames {
  readonly #byLabel = new Map<string, string>();

  constructor(data: Data, places: readonly string[]) {
    for (const place of places) {
      const { name, name_local: local } = data.place(place);
      const label = local && local !== name ? `${name} (${local})` : name;
      this.#byLabel.set(this.#byLabel.has(label) ? `${label}, ${place}` : label, place);
    }
  }

  labelOf(place: string | undefined): string {
    return [...this.#byLabel].find(([, id]) => id === place)?.[0] ?? '';
  }

  /** The suggestions of every input. The page needs them once. */
  list(): HTMLElement {
    const options = [...this.#byLabel.keys()].sort().map((value) => element('option', { value }));
    return element('datalist', { id: LIST }, options);
  }

  #find(typed: string): string | undefined {
    const tests = [
      (label: string, id: string) => label === typed || id === typed,
      (label: string) => label.startsWith(typed),
      (label: string) => label.includes(typed),
    ];
    const named = [...this.#byLabel];
    return tests
      .map((test) => named.find(([label, id]) => test(label.toLowerCase(), id.toLowerCase()))?.[1])
      .find(Boolean);
  }

  /** `pick` gets a place's id, or an empty text if the input was cleared. */
  input(id: string, place: string | undefined, pick: (place: string) => void): HTMLInputElement {
    const input = element('input', {
      id,
      type: 'search',
      placeholder: 'Type a name',
      autocomplete: 'off',
      value: this.labelOf(place),
    });
    input.setAttribute('list', LIST);
    input.onfocus = () => input.select();
    // A choice from the list counts at once. Typing waits for Enter, or "Niger" would cut "Nigeria"
    // short.
    input.oninput = (event) => {
      const isTyped = /^(insertText|insertComp|delete)/.test((event as InputEvent).inputType ?? '');
      const isStartOfAnother = [...this.#byLabel.keys()].some(
        (label) => label !== input.value && label.startsWith(input.value),
      );
      const named = this.#byLabel.get(input.value);
      if (named && (!isTyped || !isStartOfAnother)) pick(named);
    };
    input.onchange = () => {
      const typed = input.value.trim().toLowerCase();
      const found = typed && this.#find(typed);
      input.setCustomValidity(found === undefined ? 'No place has this name.' : '');
      input.reportValidity();
      if (found !== undefined) pick(found);
    };
    return input;
  }
}
