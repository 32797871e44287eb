package dev.stoker.sandbox.container;

/** Why a container does not start, in words for its pod's status. */
public final class CannotStartException extends RuntimeException {
    /** What stands in the way. */
    public enum Obstacle {
        /** A volume's ConfigMap or Secret is missing; it may still come. */
        VOLUME,
        /** A variable's ConfigMap or Secret is missing; it may still come. */
        ENVIRONMENT,
        /** The sandbox can never run it. */
        UNSUPPORTED
    }

    private final Obstacle obstacle;

    CannotStartException(Obstacle obstacle, String message) {
        super(message);
        this.obstacle = obstacle;
    }

    static CannotStartException unsupported(String message) {
        return new CannotStartException(Obstacle.UNSUPPORTED, message);
    }

    public Obstacle obstacle() {
        return obstacle;
    }
}
