import { describedBy } from "../sources.ts";
import type { Language } from "./syntax.ts";

/** A package as code knows it. */
export interface Subject {
  language: Language;
  /** What it is imported as. */
  modules: string[];
  /** What its configuration files are named after. */
  stems: string[];
}

/** Python packages whose module cannot be told from their name. */
const PYTHON_MODULES = new Map([
  ["attrs", "attr"],
  ["beautifulsoup4", "bs4"],
  ["djangorestframework", "rest_framework"],
  ["dnspython", "dns"],
  ["gitpython", "git"],
  ["grpcio", "grpc"],
  ["mysqlclient", "mysqldb"],
  ["opencv-python", "cv2"],
  ["opencv-python-headless", "cv2"],
  ["pillow", "pil"],
  ["protobuf", "google.protobuf"],
  ["pycryptodome", "crypto"],
  ["pymupdf", "fitz"],
  ["scikit-image", "skimage"],
  ["scikit-learn", "sklearn"],
]);
/** Without their "py", these would be taken for the standard library's modules. */
const STANDARD = /^(?:test|json|time|html|http|xml|csv|ssl|crypt|code|types|typing|random|logging|queue|socket)$/;

const CONFIG_STEMS = new Map([
  ["typescript", "ts"],
  ["@sveltejs/kit", "svelte"],
]);

export function pythonSubject(name: string): Subject {
  const short = name.replace(/^(?:python-|py-?|django-|apache-)|-(?:python|py|binary)$/g, "");
  const spellings = [name, ...(STANDARD.test(short) ? [] : [short])].flatMap((spelling) =>
    ["_", ".", ""].map((separator) => spelling.replaceAll("-", separator)),
  );
  const modules = [...new Set([...spellings, PYTHON_MODULES.get(name) ?? name])].filter(Boolean);
  return { language: "python", modules, stems: [name] };
}

export function javaScriptSubject(name: string, aliases: readonly string[]): Subject {
  const [, scope, bare = name] = /^@([^/]+)\/(.+)$/.exec(name) ?? [];
  // `@tool/core` and `@tooljs/tool` are the tool itself; `@tool/plugin` is not.
  const isTheTool = scope && (/^(?:core|cli|test)$/.test(bare) || scope.startsWith(bare));
  const stem = CONFIG_STEMS.get(name) ?? (scope ? isTheTool && scope : name);
  const stems = stem ? [stem, stem.replace(/(?<=\w{3})-?(?:js|css)$/, "")] : [];
  // Types are imported under the name of the package that they describe.
  const described = [describedBy(name) ?? []].flat();
  return { language: "javascript", modules: [...aliases, ...described], stems: [...new Set(stems)] };
}

/** A module and those that it lies in: `a/b/c` gives `a`, `a/b` and itself. Python's are in lower case. */
export function modulesAround(module: string, language: Language): string[] {
  const [separator, path] = language === "python" ? [".", module.toLowerCase()] : ["/", module.replace(/^npm:/, "")];
  const parts = path.split(separator, 12);
  return parts.map((_, index) => parts.slice(0, index + 1).join(separator));
}

/** Whether a module is the package, or lies in it. */
export function belongsTo(module: string, { modules, language }: Subject): boolean {
  return modulesAround(module, language).some((outer) => modules.includes(outer));
}

/** The tool that a file configures, by its name: `vite.config.ts`, `.eslintrc.json`, `tsconfig.app.json`, `mypy.ini`. */
export function configuredTool(fileName: string): string | undefined {
  const forms = [
    /^\.?([\w-]+)\.(?:[\w-]+\.)?conf(?:ig)?(?:\.[\w-]+)?\.(?:[cm]?[jt]s|jsonc?|ya?ml)$/,
    /^\.([\w-]+?)rc(?:\.(?:[cm]?[jt]s|json[c5]?|ya?ml|toml))?$/,
    /^(ts)config(?:\.[\w-]+)?\.json$/,
    /^(\w+)file\.[cm]?[jt]s$/i,
    /^\.?([\w-]+)(?:\.(?:jsonc?|toml|ini|cfg|ya?ml)|(?<=^\.[\w-]+))$/,
  ];
  return forms.map((form) => form.exec(fileName)?.[1]?.toLowerCase()).find(Boolean);
}
