// Gradle's scripts are code, so only names are taken from them, and never a version.

export const BUILD_SCRIPT: RegExp = /^(?!.*\bsrc\/test\/).*\.gradle(?:\.kts)?$/;

const CONFIGURATION = /^\s*(?:\w*(?:implementation|api|only|classpath|processor|compile|runtime)|kapt|ksp)\w*[\s(]/i;
const COORDINATES = /["']([a-z][\w.-]*:[a-z][\w.-]*)[:"']/gi;
const AS_MAP = /\bgroup ?[:=] ?["']([\w.-]+)["'], ?name ?[:=] ?["']([\w.-]+)["']/g;
const PLUGIN = /\b(id|kotlin)[ (]["']([\w.-]+)["']\)?[ .]version\b/g;
const REPOSITORY = /\b(?:maven ?\(|url\b|setUrl\b)[^"'\n]{0,20}["']([^"'\n]+)["']/g;
/** Longer lines are data, not declarations. */
const MAX_LINE = 500;

export const pluginMarker = (id: string | undefined): string => `${id}:${id}.gradle.plugin`;

export interface BuildScript {
  names: string[];
  groups: string[];
  /** The addresses in its `repositories` blocks, other than those that it publishes to. */
  repositories: string[];
  usesPublicRepository: boolean;
}

export function readBuildScript(content: string): BuildScript {
  const script: BuildScript = { names: [], groups: [], repositories: [], usesPublicRepository: false };
  const blocks: string[] = [];
  for (const line of content.split("\n")) {
    if (line.length > MAX_LINE || /^\s*(?:\/\/|\/?\*)/.test(line)) continue;
    if (CONFIGURATION.test(line)) {
      for (const [, name = ""] of line.matchAll(COORDINATES)) script.names.push(name);
      for (const [, group, name] of line.matchAll(AS_MAP)) script.names.push(`${group}:${name}`);
    }
    for (const [, kind, id] of line.matchAll(PLUGIN))
      script.names.push(pluginMarker(kind === "id" ? id : `org.jetbrains.kotlin.${id}`));
    script.groups.push(...(/^\s*group[ =]+["']?([\w.-]+)/.exec(line)?.slice(1) ?? []));
    script.usesPublicRepository ||= /\b(?:mavenCentral|jcenter)\(/.test(line);
    const around = `${blocks.slice(-4).join(" ")} ${line}`;
    if (/\brepositories\b/.test(around) && !/\bpublishing\b/.test(around))
      for (const [, address = ""] of line.matchAll(REPOSITORY)) script.repositories.push(address);
    for (const [mark, name = ""] of line.matchAll(/(?:\b(\w+) ?)?\{|\}/g)) {
      if (mark === "}") blocks.pop();
      else blocks.push(name);
    }
  }
  return script;
}
