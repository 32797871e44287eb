/**
 * The way to add a kind: implement {@link dev.stoker.engine.kind.Kind}, and name the class in
 * {@code META-INF/services/dev.stoker.engine.kind.Kind}. gc and the gateway both find it there.
 */
@NullMarked
package dev.stoker.engine.kind;

import org.jspecify.annotations.NullMarked;
