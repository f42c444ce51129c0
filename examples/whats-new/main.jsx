import { ParsedChangelog } from "changelens/react";
import { createRoot } from "react-dom/client";
import "changelens/react.css";
import notes from "./CHANGELOG.md?changelog";

createRoot(document.getElementById("app")).render(
  <ParsedChangelog changelog={notes} range=">=1.1.0" entriesPerPage={2} />,
);
