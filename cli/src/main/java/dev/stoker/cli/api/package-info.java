/** Talks to the gateway, and retries what is safe to retry. */
@NullMarked
package dev.stoker.cli.api;

import org.jspecify.annotations.NullMarked;
