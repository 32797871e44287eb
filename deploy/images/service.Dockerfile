# The image of one service, from its packaged jars. In the checkout, after mvn -Dquick -DskipTests package:
#   docker build -f deploy/images/service.Dockerfile --build-arg SERVICE=gc -t stoker/stoker-gc:0.1.0 .
FROM eclipse-temurin:17-jre
ARG SERVICE

# Hadoop, inside the submitter, refuses a user id that has no name.
RUN groupadd --gid 10001 stoker && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stoker

# Libraries come first, because they change least.
COPY ${SERVICE}-service/target/quarkus-app/lib /opt/stoker/lib
COPY ${SERVICE}-service/target/quarkus-app/quarkus /opt/stoker/quarkus
COPY ${SERVICE}-service/target/quarkus-app/app /opt/stoker/app
COPY ${SERVICE}-service/target/quarkus-app/quarkus-run.jar /opt/stoker/quarkus-run.jar

USER 10001:10001
WORKDIR /tmp
ENV QUARKUS_HTTP_HOST=0.0.0.0
ENV QUARKUS_HTTP_PORT=8080
EXPOSE 8080
# The quick compiler and the serial collector alone: on few cores they start sooner and hold less. See docs/performance.md.
ENTRYPOINT ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:ReservedCodeCacheSize=160m", "-XX:-UsePerfData", "-Xms128m", "-XX:NewSize=64m", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/stoker/quarkus-run.jar"]
