import type { ReactElement } from "react";
import type { Project } from "../../server/protocol.ts";
import { PageLink } from "../parts/page-link.tsx";
import { PasteBox } from "../parts/paste-box.tsx";
import { SearchBox } from "../parts/search-box.tsx";
import { addressOf, useTitle } from "../state/address.ts";
import { useProject } from "../state/api.ts";

const EXAMPLES = [
  { source: "express", from: "4.18.0", to: "5.1.0" },
  { source: "vite", from: "6", to: "7" },
  { source: "pypi:flask", from: "2.3.0", to: "3.1.0" },
];

function Dependencies({ project }: { project: Project }): ReactElement {
  return (
    <section className="card">
      <div className="card-top">
        <div>
          <h2>Your project: {project.name}</h2>
          <p className="soft">See what its dependencies have changed since the versions that you have.</p>
        </div>
        <PageLink className="button" to="/upgrades">
          Review all upgrades
        </PageLink>
      </div>
      <ul className="dependencies" hidden={project.dependencies.length === 0}>
        {project.dependencies.map(({ name, version }) => (
          <li key={name}>
            <PageLink to={addressOf("/compare", { source: `npm:${name}`, from: version, to: "latest" })}>
              <b>{name}</b> <span className="soft">{version}</span>
            </PageLink>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function StartPage(): ReactElement {
  const project = useProject();
  useTitle("");
  return (
    <div className="start">
      <div className="hero">
        <h1>See what breaks before you upgrade</h1>
        <p className="soft">Every release note between two versions in one view, breaking changes first.</p>
        <SearchBox />
        <p className="examples soft">
          Try
          {EXAMPLES.map((example) => (
            <PageLink key={example.source} to={addressOf("/compare", example)}>
              {example.source} {example.from} → {example.to}
            </PageLink>
          ))}
        </p>
      </div>
      {project && <Dependencies project={project} />}
      <PasteBox />
    </div>
  );
}
