import { type ReactElement, useEffect, useState } from "react";
import { Icon, type IconName } from "./icon.tsx";

/** Says for a moment how the copying went. */
export function CopyButton({ icon, label, text }: { icon: IconName; label: string; text(): string }): ReactElement {
  const [outcome, setOutcome] = useState("");
  useEffect(() => {
    const timer = outcome ? setTimeout(setOutcome, 2000, "") : undefined;
    return () => clearTimeout(timer);
  }, [outcome]);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      setOutcome("Copied");
    } catch {
      setOutcome("The browser refused");
    }
  }
  return (
    <button type="button" className="button" onClick={copy}>
      <Icon name={outcome === "Copied" ? "check" : icon} />
      <span className="swap" data-outcome={outcome !== ""}>
        <span>{label}</span>
        <span role="status">{outcome}</span>
      </span>
    </button>
  );
}

export function DownloadButton({ name, text }: { name: string; text(): string }): ReactElement {
  function download(): void {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text()], { type: "text/markdown" }));
    link.download = `${name.replace(/[^\w.]+/g, "-").replace(/^[-.]+/, "")}.md`;
    link.click();
    setTimeout(URL.revokeObjectURL, 10_000, link.href);
  }
  return (
    <button type="button" className="button" onClick={download}>
      <Icon name="download" /> Download
    </button>
  );
}
