/** Delivers the notifications that gc orders to the webhook destinations. */
@NullMarked
package dev.stoker.gateway.notify;

import org.jspecify.annotations.NullMarked;
