/** Child processes that never outlive their parent, and their ports. */
@NullMarked
package dev.stoker.sandbox.process;

import org.jspecify.annotations.NullMarked;
