/** Checks Services, Ingresses and routes against the administrator's policy. */
@NullMarked
package dev.stoker.spec.exposure;

import org.jspecify.annotations.NullMarked;
