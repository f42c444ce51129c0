import { groupBy } from "../../../core/model/collections.ts";
import type { Import } from "./imports.ts";
import { belongsTo, modulesAround, type Subject } from "./subjects.ts";
import type { NamedSymbol } from "./symbols.ts";
import { BUILT_IN, type Use } from "./uses.ts";
import { isCommon, isCompound, isGlobal } from "./vocabulary.ts";

/** What one file imports and uses. */
export interface Usage {
  imports: readonly Import[];
  uses: readonly Use[];
}

const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
const isProjectModule = (module: string): boolean => /^(?:\.|[@~#$]\/|\$lib|#)/.test(module);

/** Finds the lines of one file that use the symbols of one package. */
export class Matcher {
  private readonly subject: Subject;
  private readonly isConfiguration: boolean;
  private readonly imports: readonly Import[];
  private readonly uses: Map<string, Use[]>;
  /** The names of other packages and standard modules that the file imports. */
  private readonly others: Set<string>;

  constructor({ imports, uses }: Usage, subject: Subject, isConfiguration: boolean) {
    this.subject = subject;
    this.isConfiguration = isConfiguration;
    this.imports = imports.filter(({ module }) => belongsTo(module, subject));
    this.uses = groupBy(uses, ({ name }) => name);
    const others = imports.filter(({ module }) => !belongsTo(module, subject));
    this.others = new Set(others.map(({ module }) => module.replace(/^node:/, "")));
  }

  linesWith(symbol: NamedSymbol): number[] {
    const { text, name, qualifiers } = symbol;
    if (this.isPackageName(symbol) || this.others.has(qualifiers[0] ?? text)) return [];
    const isNamed = (module: string): boolean =>
      modulesAround(module, this.subject.language).some((outer) => outer === text || outer === `${text}.js`);
    const lines = [
      ...this.imports.filter(({ module }) => isNamed(module)),
      ...(this.uses.get(name) ?? []).filter((use) => this.matches(symbol, use)),
    ].map(({ line }) => line);
    return [...new Set(lines)].sort((a, b) => a - b);
  }

  /** Every importer has the package's own name in it. Its main class, such as `Flask` in flask, is another matter. */
  private isPackageName({ text }: NamedSymbol): boolean {
    return this.subject.modules.includes(text) || this.subject.stems.includes(text);
  }

  private matches(symbol: NamedSymbol, use: Use): boolean {
    const { origin, role } = use;
    if (symbol.isValue && role !== "string" && role !== "key") return false;
    const isSetting = this.isConfiguration && origin === undefined && (role === "key" || role === "string");
    if (isSetting || (origin !== undefined && belongsTo(origin, this.subject))) return this.matchesOwn(symbol, use);
    if (origin === BUILT_IN) return use.qualifier === "env" && isCompound(use.name) && !isCommon(use.name);
    // An object from one of the project's own modules may well be the package's, but a class is the project's.
    const mayBeLent = role === "member" && !/^[A-Z]/.test(use.qualifier ?? "");
    if (origin !== undefined && !(isProjectModule(origin) && mayBeLent)) return false;
    return this.matchesUntraced(symbol, use);
  }

  private matchesOwn({ name, qualifiers, isValue }: NamedSymbol, { role, qualifier, origin = "" }: Use): boolean {
    if (role === "string") return isValue ?? (qualifiers.length === 0 && !isCommon(name));
    if (role === "bare") return qualifiers.length === 0 && !isCommon(name) && simplified(name) !== simplified(origin);
    const last = qualifiers.at(-1);
    if (!last || !isCommon(name) || last === qualifier) return true;
    const namesModule = origin.split(/[./]/).map(simplified).includes(simplified(last));
    // `res.json` is not `express.json`, but `_.map` is the `map` of lodash, and `ReactDOM.render` that of react-dom.
    if (role === "export") return last.length < 3 || namesModule;
    if (role === "key" && (qualifier !== undefined || namesModule)) return false;
    // `Model.remove` is called on an instance of any name, while `req.host` and `url.host` are two things.
    return role === "key" ? this.isConfiguration || /^(?:opt|conf)/.test(last) : /^[A-Z]/.test(last);
  }

  /** The file does not show where it comes from, as with a parameter, so the name itself must be telling. */
  private matchesUntraced({ name, qualifiers }: NamedSymbol, { role, qualifier }: Use): boolean {
    if (qualifier && qualifier.toLowerCase() === qualifiers.at(-1)?.toLowerCase()) return true;
    if (isCommon(name) || isGlobal(name, this.subject.language)) return false;
    return isCompound(name) || (role === "member" && qualifier !== "this" && qualifier !== "self");
  }
}
