import { defineConfig } from "vite";

export default defineConfig({
  // So that the site works from any folder.
  base: "./",
  publicDir: "../target/page/public",
  worker: { format: "es" },
  build: {
    outDir: "../build/web",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    license: { fileName: "licences/javascript.txt" },
  },
});
