import { anyOf } from "../../core/classify/rule.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { BUILD_SCRIPT } from "./build-script.ts";
import { CATALOG, LOCKFILE, readGradleProject } from "./gradle.ts";
import { POM, readMavenProject } from "./pom.ts";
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
      name: "Maven build",
      manager: "Maven",
      read: readMavenProject,
      spread: {
        anchor: /^pom\.xml$/,
        parts: POM,
        marker: /^pom\.xml$/,
      },
    },
    {
      name: "Gradle build",
      manager: "Gradle",
      read: readGradleProject,
      spread: {
        anchor: /^(?:gradle\/[\w-]+\.versions\.toml|gradle\.lockfile|(?:settings|build)\.gradle(?:\.kts)?)$/,
        parts: anyOf(CATALOG, LOCKFILE, BUILD_SCRIPT),
        marker: /^(?:gradle\.lockfile|(?:settings|build)\.gradle(?:\.kts)?)$/,
      },
    },
  ],
  readPackage: readMavenArtifact,
  ...mavenRegistry,
};
