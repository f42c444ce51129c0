import { createHash } from "node:crypto";
import { answerAsMaven, answerAsNuget } from "./feeds.ts";
import { tarballOf } from "./npm.ts";
import { startServer } from "./server.ts";

const TIME = "2024-01-02T10:00:00Z";

const sha256 = (bytes) => bytes && createHash("sha256").update(bytes).digest("hex");

const pypi = {
  variable: "PYPI_API_URL",
  route: /^\/(?:pypi|files|simple)\/([^/]+)/,
  answer({ name, versions, yanked, repository, notes, archive, omitReleases }, url) {
    if (url.pathname.startsWith("/files/")) return archive;
    if (url.pathname.startsWith("/simple/")) return { versions };
    const files = (version) => [
      {
        upload_time_iso_8601: TIME,
        yanked: yanked.includes(version),
        url: `${url.origin}/files/${name}/${version}.${archive ? "tar.gz" : "whl"}`,
        digests: { sha256: sha256(archive) },
      },
    ];
    const project_urls = {
      Funding: "https://github.com/sponsors/acme",
      "Source Code": repository,
      "Release notes": notes,
    };
    return {
      info: { version: versions.at(-1) ?? "", home_page: "", project_urls },
      releases: omitReleases ? undefined : Object.fromEntries(versions.map((version) => [version, files(version)])),
    };
  },
};

const crates = {
  variable: "CRATES_API_URL",
  route: /^\/api\/v1\/crates\/([^/]+)/,
  answer({ versions, yanked, repository = null, archive }, url) {
    if (url.pathname.endsWith("/download")) return archive;
    return {
      crate: { repository, homepage: null, max_stable_version: versions.at(-1) },
      versions: versions
        .toReversed()
        .map((num) => ({ num, created_at: TIME, yanked: yanked.includes(num), checksum: sha256(archive) })),
    };
  },
};

const gem = {
  variable: "RUBYGEMS_API_URL",
  route: /^\/api\/v1\/(?:gems|versions)\/(.+)\.json$/,
  answer({ versions, repository = null, notes = null }, url) {
    if (url.pathname.includes("/gems/"))
      return { version: versions.at(-1) ?? "0", source_code_uri: repository, changelog_uri: notes, homepage_uri: null };
    return versions
      .toReversed()
      .flatMap((number) => ["ruby", "java"].map((platform) => ({ number, platform, created_at: TIME })));
  },
};

const composer = {
  variable: "PACKAGIST_API_URL",
  route: /^\/p2\/(.+)\.json$/,
  answer({ name, versions, repository, abandoned }) {
    const first = { name, time: TIME, source: { url: repository && `${repository}.git` }, abandoned };
    const entries = versions.toReversed().map((version, index) => ({
      ...(index === 0 ? first : index === 1 && { abandoned: "__unset" }),
      version: `v${version}`,
    }));
    return { minified: "composer/2.0", packages: { [name]: entries } };
  },
};

const go = {
  variable: "GOPROXY",
  route: /^\/(.+?)(?:\/@v\/(?:list|.+\.mod))?$/,
  answer({ name, versions, repository, root = name, goMods = {} }, url) {
    const version = /\/@v\/v(.+)\.mod$/.exec(url.pathname)?.[1];
    if (version) return `module ${name}\n${goMods[version] ?? ""}`;
    if (!url.searchParams.has("go-get")) return versions.map((version) => `v${version}\n`).join("");
    return `<html><head><meta name="go-import" content="${root} mod https://proxy.example">
      <meta content="${root} git ${repository}" name=go-import></head></html>`;
  },
};

const maven = { variable: "MAVEN_REPOSITORY_URL", reply: answerAsMaven };
const nuget = { variable: "NUGET_INDEX_URL", path: "/v3/index.json", reply: answerAsNuget };

/**
 * Any registry but npm's on loopback. Each package, by name, has `versions`
 * (oldest first) and may have a `repository`, a link to `notes`, `yanked` versions and the `files` of its tarball.
 */
export async function startRegistry(kind, packages) {
  const registry = { pypi, crates, gem, composer, go, maven, nuget }[kind];
  const server = await startServer(async ({ url, headers }) => {
    if (!headers["user-agent"]) return { status: 403 };
    if (registry.reply) return registry.reply(packages, url);
    const written = registry.route.exec(url.pathname)?.[1] ?? "";
    const name = written.replace(/!(\w)/g, (_, letter) => letter.toUpperCase());
    const isUnescaped = url.pathname.endsWith("/@v/list") && /[A-Z]/.test(written);
    if (!Object.hasOwn(packages, name) || isUnescaped) return { status: 404, body: "not found" };
    const found = packages[name];
    found.archive ??= found.files && (await tarballOf(found.files));
    return { body: registry.answer({ name, yanked: [], ...found }, url) };
  });
  const env = {
    [registry.variable]: server.url + (registry.path ?? ""),
    ...(kind === "go" && { GO_IMPORT_URL: server.url }),
  };
  return Object.assign(server, { env });
}
