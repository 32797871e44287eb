/** The ways in and out of Stoker. The gateway publishes requests, answers queries, and decides nothing. */
@NullMarked
package dev.stoker.gateway;

import org.jspecify.annotations.NullMarked;
