declare const WORKER_SCRIPT: string;

/**
 * worker.ts, which the build bundles into a string. So there is no worker file for a bundler to lose or for another
 * origin to refuse, and no function for a bundler to rewrite.
 */
export const workerScript: string = WORKER_SCRIPT;
