import { posix } from "node:path";
import {
  type API,
  type CompilerOptions,
  JsxEmit,
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
} from "typescript/sync";
import type { Job } from "../protocol.ts";

/** One program: the files to check in it, and those that it needs besides. Paths are absolute. */
export interface Plan {
  files: string[];
  ambient: string[];
  options: Parameters<API["createProgram"]>[1];
}

interface Config {
  path: string;
  fileNames: Set<string>;
  options: CompilerOptions;
}

/** Resolution modes that TypeScript 7 has dropped. Neither reads a package's `exports`. */
const [CLASSIC, NODE_10] = [1, 2];

const FORCED = {
  allowJs: true,
  checkJs: true,
  noEmit: true,
  skipLibCheck: true,
  noCheck: false,
  maxNodeModuleJsDepth: 0,
  plugins: undefined,
};

function withoutConfig({ isBundled, types }: Job): Plan["options"] {
  return {
    strict: true,
    target: ScriptTarget.ESNext,
    module: isBundled ? ModuleKind.Preserve : ModuleKind.NodeNext,
    jsx: JsxEmit.Preserve,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    types,
    ...FORCED,
  };
}

/** `baseUrl` is gone, but `paths` can say the same. */
function pathsOf({ baseUrl, paths }: Plan["options"]): Record<string, string[]> | undefined {
  if (!baseUrl) return paths;
  const entries = Object.entries({ "*": ["*"], ...paths });
  return Object.fromEntries(
    entries.map(([name, targets]) => [name, targets.map((target) => posix.resolve(baseUrl, target))]),
  );
}

/** A tsconfig's options as our compiler needs them to behave like the project's own. */
function modernize({ options }: Config, { compilerVersion = 5, types }: Job): Plan["options"] {
  const { module = ModuleKind.ESNext, moduleResolution } = options;
  const isForNode = module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  const isOld = compilerVersion < 6;
  const isLegacy = moduleResolution
    ? [CLASSIC, NODE_10].includes(moduleResolution)
    : isOld && !isForNode && module !== ModuleKind.Preserve;
  return {
    ...(isOld && { strict: false, noUncheckedSideEffectImports: false, types }),
    ...options,
    ...(options.types?.includes("*") && { types }),
    ...(isLegacy && { moduleResolution: ModuleResolutionKind.Bundler, resolvePackageJsonExports: false }),
    ...(isLegacy && module !== ModuleKind.CommonJS && { module: ModuleKind.Preserve }),
    ...(options.jsx === undefined && { jsx: JsxEmit.Preserve }),
    paths: pathsOf(options),
    baseUrl: undefined,
    ...FORCED,
  };
}

/** The project's configurations, and those that they refer to. */
function readConfigs(api: API, { root, configs }: Job): Config[] {
  const paths = new Set(configs.map((path) => posix.join(root, path)));
  const read: Config[] = [];
  for (const path of paths) {
    const { fileNames, options, projectReferences = [] } = api.parseConfigFile(path);
    read.push({ path, fileNames: new Set(fileNames), options });
    for (const reference of projectReferences) {
      const target = reference.path.endsWith(".json") ? reference.path : `${reference.path}/tsconfig.json`;
      if (target.startsWith(`${root}/`) && api.readConfigFile(target).error === undefined) paths.add(target);
    }
  }
  return read.sort((a, b) => posix.dirname(b.path).length - posix.dirname(a.path).length);
}

/** Gives each file to the nearest configuration that includes it, or else to the nearest one above it. */
export function planPrograms(api: API, job: Job): Plan[] {
  const configs = readConfigs(api, job);
  const configOf = (file: string): Config | undefined =>
    configs.find(({ fileNames }) => fileNames.has(file)) ??
    configs.find(({ path, fileNames }) => fileNames.size > 0 && file.startsWith(`${posix.dirname(path)}/`));
  const absolute = (path: string): string => posix.join(job.root, path);
  const plans = new Map<Config | undefined, Plan>();
  for (const file of job.files.map(absolute)) {
    const config = configOf(file);
    const plan = plans.get(config) ?? {
      files: [],
      // Declarations that a tool generates are often ignored by git, so only the configuration knows of them.
      ambient: config
        ? [...config.fileNames].filter(
            (path) => /\.d\.[cm]?ts$/.test(path) || job.ambient.includes(path.slice(job.root.length + 1)),
          )
        : job.ambient.map(absolute).filter((path) => !configOf(path)),
      options: config ? modernize(config, job) : withoutConfig(job),
    };
    plan.files.push(file);
    plans.set(config, plan);
  }
  return [...plans.values()];
}
