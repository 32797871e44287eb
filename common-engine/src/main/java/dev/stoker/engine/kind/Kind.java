package dev.stoker.engine.kind;

import dev.stoker.spec.document.Field;
import java.util.Set;

/**
 * A kind of object: its names, how its spec is read, and a pure controller. The engine does the rest.
 *
 * <p>Both type parameters are records whose JSON is a stored format. The state is published as the status, unless
 * {@link #status} says otherwise, and must then hold no secret value.
 *
 * @param <P> the spec
 * @param <S> the state
 */
public interface Kind<P, S> {
    KindNames names();

    Class<P> specType();

    Class<S> stateType();

    /** Reports faults to the fields. What it returns after a fault is thrown away. */
    P readSpec(Field spec, ManifestContext context);

    /** The placeholders in a spec that the kind fills in itself. */
    default Set<String> placeholders() {
        return Set.of();
    }

    /** Whether its objects {@link Effects#announce announce} themselves. */
    default boolean announces() {
        return false;
    }

    /** The parameters that one of its actions takes. */
    default Set<String> parameters(String action) {
        return Set.of();
    }

    /** The state of a new object, which {@link #reconcile} gets at once with {@link Trigger.SpecApplied}. */
    S initialState(P spec);

    /** The next state. It is not called once the object is being deleted. */
    S reconcile(P spec, S state, Trigger trigger, Effects effects);

    /** Whether actions have made it differ from its spec, so that applying the same spec again changes something. */
    default boolean hasDrifted(P spec, S state) {
        return false;
    }

    /** Whether others can rely on it. Its creation is answered only then. */
    default boolean inEffect(S state) {
        return true;
    }

    default Object status(P spec, S state) {
        return state;
    }
}
