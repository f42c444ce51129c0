export type RegistryKind = "npm" | "pypi" | "crates" | "gem" | "go" | "composer";

interface Naming {
  /** As in "not the name of …". */
  thing: string;
  name: RegExp;
  /** The address of a package's page, less its scheme. */
  page: RegExp;
}

export const NAMINGS: Record<RegistryKind, Naming> = {
  npm: {
    thing: "an npm package",
    name: /^(?:@[\w~-][\w.~-]*\/)?[a-z\d~-][\w.~-]*$/i,
    page: /^npmjs\.\w+\/package\/((?:@[^/]+\/)?[^/?#]+)/,
  },
  pypi: { thing: "a Python package", name: /^[a-z\d][\w.-]*$/i, page: /^pypi\.org\/project\/([^/?#]+)/ },
  crates: { thing: "a crate", name: /^[a-z\d][\w-]*$/i, page: /^crates\.io\/crates\/([^/?#]+)/ },
  gem: { thing: "a gem", name: /^\w[\w.-]*$/, page: /^rubygems\.org\/gems\/([^/?#]+)/ },
  go: { thing: "a Go module", name: /^(?:[a-z\d-]+\.)+[a-z]+(?:\/[\w~-][\w.~-]*)*$/, page: /^pkg\.go\.dev\/([^@?#]+)/ },
  composer: {
    thing: "a Composer package",
    name: /^[a-z\d][\w.-]*\/[a-z\d][\w.-]*$/i,
    page: /^packagist\.org\/packages\/([^/]+\/[^/?#]+)/,
  },
};

export const isPackageName = (kind: RegistryKind, name: string): boolean =>
  name.length <= 214 && NAMINGS[kind].name.test(name);

/** Python takes every spelling of a name for the same. */
export const pythonName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, "-");
