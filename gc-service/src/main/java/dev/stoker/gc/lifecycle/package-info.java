/**
 * The controller of applications: pure rules from state, input and time to state and outputs. Its packages depend one
 * way: {@code requests} and {@code reports} on {@code deadlines}, that and {@code queueing} on {@code attempts}, that on {@code context},
 * and all on {@code status}, {@code input} and {@code model}.
 */
@NullMarked
package dev.stoker.gc.lifecycle;

import org.jspecify.annotations.NullMarked;
