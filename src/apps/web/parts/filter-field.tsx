import type { ReactElement } from "react";
import { Icon } from "./icon.tsx";

interface Props {
  label: string;
  value: string;
  onChange(text: string): void;
}

export function FilterField({ label, value, onChange }: Props): ReactElement {
  return (
    <div className="field filter">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    </div>
  );
}
