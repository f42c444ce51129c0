import { type ReactElement, useEffect, useState } from "react";
import { versionsInAddress } from "../../../core/report/comparison.ts";
import type { Search } from "../../server/protocol.ts";
import { addressOf, go } from "../state/address.ts";
import { useAnswer } from "../state/answer.ts";
import { ask, useProject } from "../state/api.ts";
import { type Choice, Combobox } from "./combobox.tsx";

/** GitHub allows an anonymous server ten searches a minute, so only a pause in the typing asks. */
const PAUSE = 250;

function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), PAUSE);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

/** A pasted link to a comparison brings its ends along, and so do "name@1.0.0" and "name 1.0.0..2.0.0". */
function open(text: string): void {
  const linked = versionsInAddress(text);
  const [, source = text, from, to] = /^(\S+?)[@ ](v?\d[\w.+-]*?)(?:\.{2,3}(\S*))?$/.exec(text) ?? [];
  if (text) go(addressOf("/compare", linked?.from ? linked : { source, from, to: from && (to || "latest") }));
}

export function SearchBox({ value = "" }: { value?: string }): ReactElement {
  const [typed, setTyped] = useState("");
  const q = useSettled(typed.trim());
  const installed = useProject()?.dependencies ?? [];
  const search = useAnswer(q.length > 1 ? ["search", q] : null, () => ask<Search>("search", { q }));
  // The last results stay until the next arrive, so that the list does not flicker.
  const [results, setResults] = useState(search.value?.results);
  if (search.value && search.value.results !== results) setResults(search.value.results);

  const choicesFor = (text: string): Choice[] => {
    if (text.trim().length < 2) return [];
    const own = installed.filter(({ name }) => name.includes(text.trim().toLowerCase())).slice(0, 3);
    const found = results?.filter(({ source }) => !own.some(({ name }) => name === source)) ?? [];
    return [
      ...own.map(({ name, version }) => ({ value: name, badge: "installed", detail: version })),
      ...found.map(({ source, kind, description }) => ({
        value: source,
        badge: kind === "npm" ? kind : "GitHub",
        detail: description,
      })),
    ];
  };
  const noteFor = (text: string, choices: Choice[]): string => {
    if (text.trim().length < 2 || choices.length > 0) return "";
    if (!(search.value || search.error) || text.trim() !== q) return "Searching…";
    if (/:|^\./.test(text)) return "Press Enter to open it.";
    const hasFailed = Boolean(search.error || search.value?.warnings.length);
    return `${hasFailed ? "The search is not available just now." : "Nothing was found."} Press Enter to try it as it is.`;
  };

  return (
    <Combobox
      kind="search"
      label="Repository or package"
      placeholder="A package, owner/repo or a URL"
      value={value}
      choicesFor={choicesFor}
      noteFor={noteFor}
      onType={setTyped}
      onChoose={open}
    />
  );
}
