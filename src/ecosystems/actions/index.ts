import type { Ecosystem } from "../ecosystem.ts";
import { semverScheme } from "../semver.ts";
import { actionVisibility, readAction, versionsByCommit } from "./registry.ts";
import { readWorkflows, repositoryOf, WORKFLOW } from "./workflows.ts";

export const actions: Ecosystem = {
  id: "actions",
  advisoryEcosystem: "GitHub Actions",
  names: {
    noun: "an action, as OWNER/REPO",
    pattern: /^\w[\w-]*(?:\/(?!\.+(?:\/|$))[\w.-]+)+$/,
    inAdvisories: repositoryOf,
    stem: (name) => name.toLowerCase(),
  },
  versions: semverScheme,
  hasMovingTags: true,
  versionsByCommit,
  lockfiles: [
    {
      name: "GitHub Actions setup",
      manager: "a linter for workflows",
      read: readWorkflows,
      spread: {
        anchor: /^\.github\/workflows\/[^/]+\.ya?ml$|^(?:\.github\/actions\/.+\/)?action\.ya?ml$/,
        parts: WORKFLOW,
        marker: /^\.github$/,
      },
    },
  ],
  readPackage: readAction,
  visibility: actionVisibility,
};
