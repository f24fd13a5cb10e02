import { defineConfig } from "vitest/config";

const project = (name, include) => ({ extends: true, test: { name, include: [include] } });

export default defineConfig({
  test: {
    projects: [project("editors", "test/editors/*.test.ts"), project("screenshot", "test/editors/screenshot.ts")],
    globalSetup: "test/editors/install.ts",
    // The tests of a file share one editor, and build on each other.
    bail: 1,
    // These only end a wait that has failed, so they allow for a very busy machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 90_000, interval: 100 } },
  },
});
