interface ChoiceProps<T> {
  label: string;
  options: readonly (readonly [value: T, text: string])[];
  value: T;
  onChange(value: T): void;
}

/** One of a few, all in sight. */
export function Segmented<T>({ label, options, value, onChange }: ChoiceProps<T>) {
  return (
    <fieldset class="segmented" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={text} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

/** One of many, in a menu. */
export function Select<T>({ label, options, value, onChange }: ChoiceProps<T>) {
  const text = options.find(([option]) => option === value)?.[1];
  return (
    <select
      aria-label={label}
      title={label}
      value={text}
      data-value={text}
      onChange={(event) => {
        const chosen = options[event.currentTarget.selectedIndex];
        if (chosen) onChange(chosen[0]);
      }}
    >
      {options.map(([, text]) => (
        <option key={text}>{text}</option>
      ))}
    </select>
  );
}

/** A row of tabs, which the arrow keys move through. */
export function Tabs<T>({ label, options, value, onChange }: ChoiceProps<T>) {
  const move = (event: KeyboardEvent & { currentTarget: HTMLElement }, from: number) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const index = (from + (step ?? 0) + options.length) % options.length;
    const next = options[index];
    if (!step || !next) return;
    event.preventDefault();
    onChange(next[0]);
    event.currentTarget.parentElement?.querySelectorAll("button")[index]?.focus();
  };
  return (
    <div role="tablist" aria-label={label}>
      {options.map(([option, text], index) => (
        <button
          key={text}
          type="button"
          role="tab"
          aria-selected={option === value}
          tabIndex={option === value ? 0 : -1}
          onClick={() => onChange(option)}
          onKeyDown={(event) => move(event, index)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
