import { anyOf } from "../../core/classify/rule.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { BUILD_SCRIPT, CATALOG, LOCKFILE, readGradleProject } from "./gradle.ts";
import { readMavenProject } from "./pom.ts";
import { mavenRegistry, readMavenArtifact } from "./registry.ts";
import { mavenScheme, variantOf } from "./versions.ts";

export const maven: Ecosystem = {
  id: "maven",
  advisoryEcosystem: "Maven",
  names: {
    noun: "a Maven artifact, as GROUP:ARTIFACT",
    pattern: /^\w[\w-]*(?:\.[\w-]+)*:\w[\w.-]*$/,
    page: /^(?:central\.sonatype\.com|mvnrepository\.com)\/artifact\/([^/]+)\/([^/?#]+)/,
  },
  versions: mavenScheme,
  variantOf,
  lockfiles: [
    {
      name: "pom.xml",
      manager: "Maven",
      read: readMavenProject,
      spread: {
        anchor: /^pom\.xml$/,
        parts: /^(?!.*\bsrc\/(?:test|it|main)\/)(?:.*\/)?pom\.xml$/,
        markers: ["pom.xml"],
      },
    },
    {
      name: "Gradle's catalog or lockfiles",
      manager: "Gradle",
      read: readGradleProject,
      spread: {
        anchor: anyOf(CATALOG, /^(?:[^/]+\/)?gradle\.lockfile$|^settings\.gradle(?:\.kts)?$/),
        parts: anyOf(/\.versions\.toml$/, LOCKFILE, BUILD_SCRIPT),
        markers: ["settings.gradle", "settings.gradle.kts"],
      },
    },
  ],
  readPackage: readMavenArtifact,
  ...mavenRegistry,
};
