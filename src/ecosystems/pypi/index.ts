import pep440 from "@renovatebot/pep440";
import { libraryScheme } from "../../core/versions/scheme.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { readPdmLock } from "./lockfiles/pdm.ts";
import { readPipfileLock } from "./lockfiles/pipenv.ts";
import { readPoetryLock } from "./lockfiles/poetry.ts";
import { readPylock } from "./lockfiles/pylock.ts";
import { readRequirements } from "./lockfiles/requirements.ts";
import { readUvLock } from "./lockfiles/uv.ts";
import { pythonName } from "./names.ts";
import { pypiRegistry, readPypiPackage } from "./registry.ts";

export const pypi: Ecosystem = {
  id: "pypi",
  advisoryEcosystem: "PyPI",
  names: {
    noun: "a Python package",
    pattern: /^[a-z\d][\w.-]*$/i,
    page: /^pypi\.org\/project\/([^/?#]+)/,
    normalize: pythonName,
  },
  versions: libraryScheme({
    isValid: (text) => pep440.valid(text) !== null,
    isPrerelease: (text) => pep440.explain(text)?.is_prerelease === true,
    compare: pep440.compare,
  }),
  lockfiles: [
    { name: "uv.lock", manager: "uv", read: readUvLock },
    { name: "poetry.lock", manager: "Poetry", read: readPoetryLock },
    { name: "pdm.lock", manager: "PDM", read: readPdmLock },
    { name: "Pipfile.lock", manager: "Pipenv", read: readPipfileLock },
    { name: "pylock.toml", manager: "your locker", read: readPylock },
    { name: "requirements.txt", manager: "pip", read: readRequirements },
  ],
  readPackage: readPypiPackage,
  ...pypiRegistry,
  language: "python",
};
