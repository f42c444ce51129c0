import { useEffect, useState } from "react";

const KEPT = { answers: 20, milliseconds: 60_000 };

/** With neither a value nor an error, it is on its way. */
export interface Answer<Value> {
  value?: Value;
  error?: Error;
  retry(): void;
}

const recent = new Map<string, { at: number; promise: Promise<unknown> }>();

/** Going back shows the last answers without asking again. Failures are not kept. */
function remembered<Value>(key: string, load: () => Promise<Value>): Promise<Value> {
  const known = recent.get(key);
  if (known && Date.now() - known.at < KEPT.milliseconds) return known.promise as Promise<Value>;
  const promise = load();
  promise.catch(() => recent.delete(key));
  recent.set(key, { at: Date.now(), promise });
  for (const old of [...recent.keys()].slice(0, -KEPT.answers)) recent.delete(old);
  return promise;
}

/**
 * What `load` gives, once for each question; a null question waits. A query library would take the page past its
 * budget for the first load.
 */
export function useAnswer<Value>(question: unknown, load: () => Promise<Value>): Answer<Value> {
  const key = question === null ? null : JSON.stringify(question);
  const [attempt, setAttempt] = useState(0);
  const [settled, setSettled] = useState<{ key: string; attempt: number; value?: Value; error?: Error }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the key stands for all that `load` depends on
  useEffect(() => {
    if (key === null) return;
    let isWanted = true;
    remembered(key, load).then(
      (value) => isWanted && setSettled({ key, attempt, value }),
      (error) => isWanted && setSettled({ key, attempt, error }),
    );
    return () => {
      isWanted = false;
    };
  }, [key, attempt]);
  const isCurrent = settled?.key === key && settled.attempt === attempt;
  return { ...(isCurrent && settled), retry: () => setAttempt(attempt + 1) };
}
