"""The model list of section 11.1.6, condensed: each stage's measures, with the lessons that teach them."""

MEASURES: dict[str, tuple[tuple[str, str], ...]] = {
    "technical proposal": (
        ("Study how comparable products fail, and under what duty", "3"),
        ("Choose the indicators, and first targets for them", "2, 5"),
        ("Estimate the reliability of each layout, and justify the choice", "4"),
    ),
    "draft design": (
        ("Write the programme, and check the design brief's requirements", "11"),
        ("Build the reliability model, and decide on redundancy", "4, 8"),
        ("Allocate the target, and put the shares into the parts' briefs", "5"),
        ("List the criteria of failure and of the limit state", "2"),
        ("Trace the effects of each part's failure, and protect against them", "12"),
        ("Name the limiting parts, and the bought-in ones with a short life", "4"),
        ("Plan development tests, and test mock-ups", "10"),
        ("Outline the diagnostics, the maintenance and the spares kit", "9a, 9b"),
    ),
    "technical design": (
        ("Refine the model, and compare its prediction with the brief", "4"),
        ("Map the loads and temperatures; protect against the environment", ""),
        ("Test mock-ups under the expected duty", "10"),
        ("List the bought-in parts that need incoming inspection", ""),
        ("Assess maintainability, and settle the diagnostics", "6, 7"),
        ("Calculate the spares kit", "9b, 16"),
        ("Review how the manufacturing process affects reliability", ""),
    ),
    "prototype": (
        ("Check that drawings and prototype carry the agreed measures", ""),
        ("Write the test plans, and build the rigs", "10"),
        ("Run preliminary tests, including extreme loads", "10"),
        ("Find the cause of each fault, and correct the drawings", "11"),
        ("Review the operating and repair manuals", "7"),
        ("Decide on conformity from the acceptance tests", "10"),
    ),
    "production launch": (
        ("Check that the works can build to the required reliability", ""),
        ("Put the critical operations under statistical control", "12"),
        ("Set the run-in regimes, and start the log of manufacturing faults", "3"),
        ("Test the pilot batch, and remove the causes of its faults", "10"),
        ("Train and certify the staff", ""),
    ),
    "series production": (
        ("Check that drawings and processes are followed", ""),
        ("Run in the products, and hold periodic reliability tests", "10"),
        ("Pool the data from inspection, tests and service", "3"),
        ("Remove the causes of faults, and test that each change worked", "11"),
        ("Certify the staff again at set intervals", ""),
    ),
    "commissioning": (
        ("Train the operators", ""),
        ("Prepare the site and its equipment", "5"),
        ("Start fault records for storage, transport, use and repair", "3"),
        ("Remove the faults found on start-up", ""),
    ),
    "operation": (
        ("Check that the operating rules are kept", ""),
        ("Monitor a group of machines, and estimate their reliability", "3"),
        ("Analyse failures, issue bulletins and measure their effect", "11"),
        ("Adjust the spares and the maintenance intervals to the field data", "9a, 9b"),
    ),
    "repair development": (
        ("Review how well the product lends itself to overhaul", "6"),
        ("Set the requirements for overhauled products", "5"),
        ("Make a trial overhaul, test it and correct the repair documents", "10"),
        ("Write the method for assessing incoming machines", ""),
    ),
    "overhaul launch": (
        ("Prepare the shop, and train its staff", "9b, 13"),
        ("Test a pilot batch of overhauled products against the requirements", "10"),
        ("Remove the faults found, and correct the repair documents", ""),
    ),
    "series overhaul": (
        ("Record the condition and residual life of incoming machines", ""),
        ("Estimate the reliability of overhauled products in service", "3"),
        ("Send proposals to the designers and the operators", "6, 11"),
    ),
}
CLOSING = ("Report on this stage, and revise the programme", "")
