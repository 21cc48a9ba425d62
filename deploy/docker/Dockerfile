# Build from the project's root:
#   docker build -f deploy/docker/Dockerfile -t quartiles-job .
#   docker build -f deploy/docker/Dockerfile --target tools -t quartiles-tools .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -q -Dquick -Dmaven.test.skip=true -pl deploy/local -am package \
    && mkdir /jars \
    && tr ':' '\n' < deploy/local/target/libraries.txt | xargs cp -t /jars \
    && cp core/target/quartiles-core-*.jar connectors/target/quartiles-connectors-*.jar \
        flink-job/target/quartiles-flink-*.jar dashboard/target/quartiles-dashboard-*.jar \
        deploy/local/target/quartiles-local-*.jar /jars

# The quartiles command, for the dashboard and for test traffic.
FROM eclipse-temurin:17-jre AS tools
COPY --from=build /jars /opt/quartiles
USER 9999
ENTRYPOINT ["java", "-Dfile.encoding=UTF-8", "-cp", "/opt/quartiles/*", "dev.quartiles.local.Main"]

# Flink with the job, for application mode. Its Prometheus reporter is already among its plugins.
FROM flink:2.2.1-java17 AS job
COPY --from=build /src/flink-job/target/quartiles-job.jar /opt/flink/usrlib/quartiles-job.jar
# A new volume takes the owner of the folder that it is mounted on.
USER root
RUN install -d -o flink -g flink /flink-data
USER 9999
