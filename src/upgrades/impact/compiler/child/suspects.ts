import { type Diagnostic, type Program, SymbolFlags, type Symbol as TypeScriptSymbol } from "typescript/sync";
import { packageOf } from "./virtual-modules.ts";

/** A stretch of one of the project's files. */
interface Span {
  file: string;
  start: number;
  end: number;
}

/** How far before and after an error the names of its statement are looked for, in characters. */
const [BEFORE, AFTER] = [600, 200];
const MAX_NAMES = 40;
/** How many declarations of the project's own are followed, through its wrappers, to a package. */
const MAX_FOLLOWED = 12;

/** Tells which packages' types stand behind an error, from the program in which the code still compiled. */
export class Suspects {
  private readonly program: Program;
  private readonly texts = new Map<string, string>();

  constructor(program: Program) {
    this.program = program;
  }

  of({ fileName, pos, end, relatedInformation = [] }: Diagnostic, isMoved: (name: string) => boolean): string[] {
    const file = fileName ?? "";
    const found = new Set(relatedInformation.flatMap((related) => packageOf(related.fileName ?? "") ?? []));
    const around = [
      { file, start: pos, end },
      { file, start: pos, end: Math.max(0, pos - BEFORE) },
      { file, start: end, end: end + AFTER },
    ];
    const seen = new Set<string>();
    for (const first of around) {
      const spans = [first];
      for (const span of spans) {
        if ([...found].some(isMoved)) return [...found];
        for (const declaration of this.symbolsIn(span).flatMap(({ declarations }) => declarations.slice(0, 3))) {
          const [name, key] = [packageOf(declaration.path), `${declaration.path} ${declaration.index}`];
          if (name) found.add(name);
          if (name || seen.has(key) || spans.length > MAX_FOLLOWED || /\/lib\.[\w.]+\.d\.ts$/.test(declaration.path))
            continue;
          seen.add(key);
          const node = declaration.resolve(this.program.getProject());
          if (node) spans.push({ file: node.getSourceFile().fileName, start: node.pos, end: node.end });
        }
      }
    }
    return [...found];
  }

  private textOf(file: string): string {
    const text = this.texts.get(file) ?? this.program.getSourceFile(file)?.text ?? "";
    this.texts.set(file, text);
    return text;
  }

  /** The symbols of the names in a span and of their types, from its `start` on, which may lie after its `end`. */
  private symbolsIn({ file, start, end }: Span): TypeScriptSymbol[] {
    const from = Math.min(start, end);
    const names = [
      ...this.textOf(file)
        .slice(from, Math.max(start, end))
        .matchAll(/[A-Za-z_$][\w$]*/g),
    ];
    const positions = (start > end ? names.reverse() : names).slice(0, MAX_NAMES).map(({ index }) => from + index);
    if (positions.length === 0) return [];
    const { checker } = this.program.getProject();
    const types = checker.getTypeAtPosition(file, positions);
    return checker.getSymbolAtPosition(file, positions).flatMap((symbol, index) => {
      if (!symbol) return [];
      const [type, target] = [
        types[index],
        symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      ];
      return [target, type?.getAliasSymbol(), type?.getSymbol()].filter((other) => other !== undefined);
    });
  }
}
