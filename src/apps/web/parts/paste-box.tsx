import { type ReactElement, useEffect, useState } from "react";
import { openPasted } from "../state/pasted.ts";
import { Icon } from "./icon.tsx";

const UNNAMED = "Pasted changelog";

export function PasteBox(): ReactElement {
  const [text, setText] = useState("");
  const [problem, setProblem] = useState("");
  const [isOver, setOver] = useState(false);

  async function openFile(file: File | undefined): Promise<void> {
    try {
      if (file) openPasted(file.name, await (await import("../state/reader.ts")).readDropped(file));
    } catch (error) {
      setProblem(error instanceof Error ? error.message : "The file could not be read.");
    }
  }

  // A file may be dropped anywhere: beside the box, the browser would leave the page to show it.
  useEffect(() => {
    const listening = new AbortController();
    const on = (name: "dragover" | "dragleave" | "drop", react: (files: FileList) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        setOver(name === "dragover");
        react(event.dataTransfer.files);
      };
      addEventListener(name, listener, { signal: listening.signal });
    };
    on("dragover", () => {});
    on("dragleave", () => {});
    on("drop", (files) => openFile(files[0]));
    return () => listening.abort();
  });

  return (
    <section className="card paste" data-over={isOver}>
      <h2>
        <label htmlFor="pasted">Paste or drop a changelog</label>
      </h2>
      <p className="soft">
        Markdown, reStructuredText, AsciiDoc, RDoc or plain text. It is read here and never leaves your browser.
      </p>
      <textarea
        id="pasted"
        rows={4}
        spellCheck={false}
        placeholder={"## 2.0.0\n- Drop support for Node 18"}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      {problem && (
        <p className="banner" role="alert">
          {problem}
        </p>
      )}
      <div className="actions">
        <button
          type="button"
          className="button primary"
          disabled={!text.trim()}
          onClick={() => openPasted(UNNAMED, { text })}
        >
          Read it
        </button>
        <label className="button">
          <Icon name="file" /> Choose a file
          <input type="file" className="unseen" onChange={(event) => openFile(event.target.files?.[0])} />
        </label>
      </div>
    </section>
  );
}
