/** Answers what users and custom resources ask for. */
@NullMarked
package dev.stoker.gc.lifecycle.requests;

import org.jspecify.annotations.NullMarked;
