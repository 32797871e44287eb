/** Creates and checks an installation's topics, and tells their readers when they were lost or replaced. */
@NullMarked
package dev.stoker.service.topics;

import org.jspecify.annotations.NullMarked;
