/**
 * The model: the one immutable form that every manifest format is read into. Its JSON is a stored format.
 *
 * <p>Its builders have no static factory, since that would be released too, and would change with each new component.
 *
 * <p>Four facades also live here, because their names are released: {@code ManifestReader}, {@code ManifestText}, {@code
 * Converter} and {@code Secrets}. The subpackages use the model, the facades use the subpackages, and nothing uses the
 * other direction. {@code ArchitectureTest} lists the order of all parts.
 */
@NullMarked
package dev.stoker.spec;

import org.jspecify.annotations.NullMarked;
