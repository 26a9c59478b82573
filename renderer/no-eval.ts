import { config } from 'zod';

// Zod would otherwise try to compile its checks, which the content policy forbids. This runs before any schema is made.
config({ jitless: true });
