/** The few calls that the submitter makes to the API server, and what their refusals mean. */
@NullMarked
package dev.stoker.submitter.cluster;

import org.jspecify.annotations.NullMarked;
