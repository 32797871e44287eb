/** Controllers that connect custom resources to Stoker's topics. One gateway replica runs them at a time. */
@NullMarked
package dev.stoker.gateway.resources;

import org.jspecify.annotations.NullMarked;
