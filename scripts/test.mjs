import { ensureBuilt, runTool } from './tools.mjs';

ensureBuilt();
runTool('@biomejs/biome', ['check', '--error-on-warnings', '.']);
runTool('typescript', ['--project', '.']);
runTool('vitest', ['run', '--config', 'test/vitest.config.ts', ...process.argv.slice(2)]);
