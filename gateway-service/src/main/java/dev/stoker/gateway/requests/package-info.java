/** Publishes requests, and waits for gc's answers. */
@NullMarked
package dev.stoker.gateway.requests;

import org.jspecify.annotations.NullMarked;
