import { useCombobox } from "downshift";
import { type KeyboardEvent, type ReactElement, useState } from "react";
import { Icon } from "./icon.tsx";

export interface Choice {
  value: string;
  badge?: string | undefined;
  detail?: string | null | undefined;
}

interface Props {
  label: string;
  /** What it shows until someone types. */
  value: string;
  placeholder: string;
  kind: "search" | "picker";
  /** The choices for what has been typed, which is empty until someone does. */
  choicesFor(typed: string): Choice[];
  /** Said under the choices, or in their place. */
  noteFor(typed: string, choices: Choice[]): string;
  onType?(typed: string): void;
  /** Gets a choice's value, or whatever was typed before Enter. */
  onChoose(value: string): void;
}

export function Combobox({
  label,
  value,
  placeholder,
  kind,
  choicesFor,
  noteFor,
  onType,
  onChoose,
}: Props): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const choices = choicesFor(typed ?? "");
  const type = (text: string | null): void => {
    setTyped(text);
    onType?.(text ?? "");
  };
  const choose = (chosen: string): void => {
    type(null);
    onChoose(chosen);
  };
  const box = useCombobox({
    items: choices,
    selectedItem: null,
    inputValue: typed ?? value,
    itemToString: (choice) => choice?.value ?? "",
    // Leaving the box chooses nothing, whatever was highlighted.
    onSelectedItemChange: (change) =>
      change.selectedItem &&
      change.type !== useCombobox.stateChangeTypes.InputBlur &&
      choose(change.selectedItem.value),
  });
  const onKeyDown = ({ key, nativeEvent }: KeyboardEvent): void => {
    if (key === "Escape") type(null);
    if (key !== "Enter" || typed === null || box.highlightedIndex >= 0 || nativeEvent.isComposing) return;
    choose(typed.trim());
    box.closeMenu();
  };
  const note = box.isOpen ? noteFor(typed ?? "", choices) : "";
  const isShown = box.isOpen && choices.length > 0;

  return (
    <div className={`combobox ${kind}`}>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: getLabelProps ties it to the input */}
      <label {...box.getLabelProps()}>{label}</label>
      <div className="field">
        <Icon name={kind === "search" ? "search" : "chevron"} />
        <input
          {...box.getInputProps({
            placeholder,
            onKeyDown,
            onChange: (event) => type(event.currentTarget.value),
            onFocus: (event) => event.currentTarget.select(),
            onBlur: () => kind === "picker" && type(null),
            "aria-expanded": isShown,
            spellCheck: false,
            autoCapitalize: "none",
          })}
        />
      </div>
      <div className="menu" data-open={isShown || note !== ""}>
        <ul {...box.getMenuProps({ hidden: !isShown })}>
          {isShown &&
            choices.map((choice, index) => (
              <li
                key={choice.value}
                {...box.getItemProps({ item: choice, index })}
                data-active={index === box.highlightedIndex}
              >
                <b>{choice.value}</b> {choice.badge && <span className="badge">{choice.badge}</span>}{" "}
                <span className="soft">{choice.detail}</span>
              </li>
            ))}
        </ul>
        <p className="soft" role="status">
          {note}
        </p>
      </div>
    </div>
  );
}
