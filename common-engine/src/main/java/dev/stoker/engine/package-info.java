/**
 * What gc does alike for every kind of object. All of it is pure: stores, time and ids are passed in.
 *
 * <p>{@link dev.stoker.engine.Engine} hands an input to the {@link dev.stoker.engine.Controller} of its key's kind, and
 * returns what to store and publish in one Kafka transaction. To add a kind, implement {@code dev.stoker.engine.kind.Kind}.
 */
@NullMarked
package dev.stoker.engine;

import org.jspecify.annotations.NullMarked;
