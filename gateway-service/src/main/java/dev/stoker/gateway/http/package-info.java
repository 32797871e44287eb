/** What every request passes before its route, and the bounds on what requests and streams may hold. */
@NullMarked
package dev.stoker.gateway.http;

import org.jspecify.annotations.NullMarked;
