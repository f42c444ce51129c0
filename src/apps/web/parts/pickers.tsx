import type { ReactElement } from "react";
import type { Release } from "../../../core/model/report.ts";
import { type Choice, Combobox } from "./combobox.tsx";

const MAX_SHOWN = 200;

interface Props {
  label: string;
  value: string;
  placeholder: string;
  /** Undefined while they load. */
  choices: readonly Choice[] | undefined;
  onChoose(value: string): void;
}

export function versionChoices(releases: readonly Release[]): Choice[] {
  const choices = releases.map(({ version, date, prerelease, yanked, unreleased }) => ({
    value: version,
    badge: yanked ? "withdrawn" : unreleased ? "not out" : prerelease ? "prerelease" : undefined,
    detail: date,
  }));
  return [...new Map(choices.map((choice) => [choice.value, choice])).values()];
}

/** A list that narrows as you type. What starts with the text comes first: "4." is the 4 line before 1.4.0. */
export function Picker({ choices, ...rest }: Props): ReactElement {
  const choicesFor = (typed: string): Choice[] => {
    const text = typed
      .trim()
      .toLowerCase()
      .replace(/^v(?=\d)/, "");
    const placeOf = ({ value }: Choice): number => value.toLowerCase().indexOf(text);
    const all = choices ?? [];
    return [...all.filter((choice) => placeOf(choice) === 0), ...all.filter((choice) => placeOf(choice) > 0)].slice(
      0,
      MAX_SHOWN,
    );
  };
  const noteFor = (_: string, shown: Choice[]): string => {
    if (shown.length === MAX_SHOWN) return "Type to find the rest.";
    return shown.length > 0 ? "" : choices ? "Nothing matches." : "Loading…";
  };
  return <Combobox kind="picker" choicesFor={choicesFor} noteFor={noteFor} {...rest} />;
}
